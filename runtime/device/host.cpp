#include "runtime/device/host.h"

#include <fmt/core.h>

#include <array>
#include <cstdlib>

namespace dgcc::runtime {

DeviceLimits host_limits() {
  DeviceLimits limits{.vector_bytes = 16, .vector_registers = 32, .processors = usable_cores()};
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) {
    limits.vector_bytes = 64;
  } else {
    limits.vector_bytes = __builtin_cpu_supports("avx") ? 32 : 16;
    limits.vector_registers = 16;
  }
#endif
  return limits;
}

std::string describe_bytes(std::size_t bytes) {
  if (bytes < 1024) return fmt::format("{} bytes", bytes);
  constexpr std::array units{"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  double size = static_cast<double>(bytes) / 1024;
  std::size_t unit = 0;
  for (; size >= 1024; ++unit) size /= 1024;
  return fmt::format("{:.1f} {}", size, units.at(unit));
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

bool is_switched_on(const char* name) {
  const std::string value = environment(name);
  return !value.empty() && value != "0";
}

}  // namespace dgcc::runtime
