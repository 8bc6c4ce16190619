#pragma once

#include <fmt/core.h>

#include <string>

#pragma GCC visibility push(default)
#include <cuda.h>
#pragma GCC visibility pop

namespace simgpu {

/// A broken rule. The driver call that meets it prints the reason and returns the status.
struct Fault {
  CUresult status;
  std::string reason;
};

template <class... Values>
[[noreturn]] void fail(CUresult status, const char* format, const Values&... values) {
  throw Fault{status, fmt::vformat(format, fmt::make_format_args(values...))};
}

}  // namespace simgpu
