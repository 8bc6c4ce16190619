#pragma once

#include <cstdio>
#include <memory>
#include <string>

#include "runtime/parallel/communicator.h"

namespace dgcc::runtime {

/// The processes that one command line started. This class is the job of one; MPI's overrides it.
class Job {
 public:
  virtual ~Job() = default;

  /// Null for one process.
  virtual std::shared_ptr<Communicator> communicator() { return nullptr; }

  /// The last call of every process, whether it failed alone, with others or not at all. The lowest
  /// rank with a message writes it to standard error, and all return its status. Ranks that still
  /// wait for a failed one end with that status too.
  virtual int finish(int status, const std::string& message) {
    report(message);
    return status;
  }

 protected:
  static void report(const std::string& message) {
    if (message.empty()) return;
    std::fflush(stdout);
    std::fprintf(stderr, "%s%s", message.c_str(), message.ends_with('\n') ? "" : "\n");
  }
};

}  // namespace dgcc::runtime
