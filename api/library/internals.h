#pragma once

#include <memory>

#include "dgcc/dgcc.h"
#include "dsl/program.h"
#include "runtime/parallel/communicator.h"

namespace dgcc {

/// What the public handles hold.
struct Internals {
  static const dsl::Program& program(const Program& program);
  /// Never null.
  static std::shared_ptr<runtime::Communicator> communicator(const Ranks& ranks);
  static Ranks ranks(std::shared_ptr<runtime::Communicator> communicator);
};

}  // namespace dgcc
