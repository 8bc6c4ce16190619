#pragma once

#include <string>
#include <vector>

#include "dsl/law.h"
#include "runtime/solver/parts.h"

namespace dgcc::codegen {

/// What one launch of a kernel does on smooth flow, counted from the graph and the tables.
/// Bytes are those that must pass to or from memory if each array is touched once.
struct KernelWork {
  std::string name;
  double flops = 0;
  double bytes = 0;
};

/// For this rank's cells. Where a step's stages differ, it is their mean.
std::vector<KernelWork> count_work(const dsl::Law& law, const runtime::SolverParts& parts);

}  // namespace dgcc::codegen
