#pragma once

#include <string>
#include <vector>

#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// One part of what a rank was asked to do.
struct Fact {
  std::string name;  ///< As a message has it: `the precision`.
  std::string value;
  bool is_readable = true;  ///< False for a digest.
};

/// Collective. Unless all ranks give the same facts, they all throw a UsageError that names the
/// first to differ. The name of a fact may depend on the values before it.
void require_agreement(Communicator& ranks, const std::vector<Fact>& facts);

}  // namespace dgcc::runtime
