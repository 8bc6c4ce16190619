#include "runtime/device/host.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <tbb/info.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <vector>

namespace dgcc::runtime {
namespace {

namespace fs = std::filesystem;

/// The number after `label` in one of the kernel's files, or else the word at `position`.
std::optional<std::size_t> number_in(const fs::path& path, const std::string& label = "",
                                     int position = 0) {
  std::ifstream file(path);
  std::string word;
  while (!label.empty() && word != label && file >> word) {
  }
  for (int i = 0; i <= position; ++i) file >> word;
  std::size_t number = 0;
  const auto parsed = std::from_chars(word.data(), word.data() + word.size(), number);
  if (!file || parsed.ec != std::errc()) return std::nullopt;
  return number;
}

/// The folders of the process's control group and its parents, whose limits all apply.
/// Version 2 has one tree, with no controller's name.
std::vector<fs::path> control_groups(const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream file("/proc/self/cgroup");
  const std::string marker = ":" + controller + ":/";
  for (std::string line; std::getline(file, line);) {
    const std::size_t at = line.find(marker);
    if (at == std::string::npos) continue;
    folders.push_back(fs::path("/sys/fs/cgroup") / controller);
    for (const fs::path& part : fs::path(line.substr(at + marker.size()))) {
      folders.push_back(folders.back() / part);
    }
  }
  return folders;
}

std::size_t room_under(std::size_t limit, std::size_t used) {
  return limit - std::min(limit, used);
}

}  // namespace

int usable_cores() {
  std::size_t cores = tbb::info::default_concurrency();
  for (const fs::path& group : control_groups("")) {
    const auto quota = number_in(group / "cpu.max");
    const auto period = number_in(group / "cpu.max", "", 1);
    if (quota && period) cores = std::min(cores, (*quota + *period - 1) / *period);
  }
  return std::max(1, static_cast<int>(cores));
}

std::size_t available_host_memory() {
  std::size_t bytes = std::numeric_limits<std::size_t>::max();
  if (const auto free = number_in("/proc/meminfo", "MemAvailable:")) bytes = *free * 1024;

  // File pages count towards a group's use but can be dropped, so only the others are subtracted.
  const auto apply_groups = [&](const char* controller, const char* limit_file, const char* use) {
    for (const fs::path& group : control_groups(controller)) {
      if (const auto limit = number_in(group / limit_file)) {
        const std::size_t used = number_in(group / "memory.stat", use).value_or(0);
        bytes = std::min(bytes, room_under(*limit, used));
      }
    }
  };
  apply_groups("", "memory.max", "anon");
  apply_groups("memory", "memory.limit_in_bytes", "total_rss");

  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    const std::size_t mapped = number_in("/proc/self/status", "VmSize:").value_or(0) * 1024;
    bytes = std::min(bytes, room_under(address_space.rlim_cur, mapped));
  }
  return bytes;
}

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

}  // namespace dgcc::runtime
