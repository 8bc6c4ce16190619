#pragma once

#include <string>

#include "dgcc/dgcc.h"

namespace dgcc::command {

/// Results go to standard output, and all else to standard error. Only rank 0 speaks.
class Console {
 public:
  Console(const Ranks& ranks, bool quiet) : speaks_(ranks.rank() == 0), quiet_(quiet) {}

  bool is_verbose() const { return speaks_ && !quiet_; }
  void say(const std::string& text) const;
  /// Even under `--quiet`.
  void warn(const Diagnostic& diagnostic) const;

 private:
  bool speaks_;
  bool quiet_;
};

}  // namespace dgcc::command
