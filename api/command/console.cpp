#include "api/command/console.h"

#include <cstdio>

namespace dgcc::command {

void Console::say(const std::string& text) const {
  if (!is_verbose()) return;
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

void Console::warn(const Diagnostic& diagnostic) const {
  if (speaks_) std::fprintf(stderr, "%s\n", diagnostic.text().c_str());
}

}  // namespace dgcc::command
