#include "runtime/device/host_limits.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <tbb/info.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <limits>
#include <optional>
#include <utility>

#include "runtime/device/host.h"

namespace dgcc::runtime {
namespace {

namespace fs = std::filesystem;

thread_local const MemoryAllowance* allowance_in_force = nullptr;

/// The number after `label` in one of the kernel's files, or else the word at `position`. Nothing
/// for `max` or -1, which mean no limit.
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

/// The folders from the top of a tree down to a group. A container may see only a branch of the
/// tree, while the group is still named from the root.
std::vector<fs::path> folders_down_to(const fs::path& top, const fs::path& group) {
  std::error_code absent;
  for (auto first = group.begin(); first != group.end(); ++first) {
    std::vector<fs::path> folders{top};
    for (auto part = first; part != group.end(); ++part) folders.push_back(folders.back() / *part);
    if (fs::exists(folders.back(), absent)) return folders;
  }
  return {top};
}

/// The folders of the process's control group and its parents, whose limits all apply. Version 2
/// has one tree, with no controller's name; a tree of version 1 may serve several controllers.
std::vector<fs::path> control_groups(const fs::path& root, const std::string& controller) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string number, names, group; std::getline(file, number, ':') &&
                                         std::getline(file, names, ':') &&
                                         std::getline(file, group);) {
    if (("," + names + ",").find("," + controller + ",") == std::string::npos) continue;
    const fs::path trees = root / "sys/fs/cgroup";
    std::error_code absent;
    return folders_down_to(trees / (fs::exists(trees / names, absent) ? names : controller),
                           fs::path(group).relative_path());
  }
  return {};
}

/// Unlike its path, a group's inode is the same from within any container.
std::uint64_t holder_of(const fs::path& group) {
  struct stat status{};
  return stat(group.c_str(), &status) == 0 ? status.st_ino : 0;
}

std::size_t room_under(std::size_t limit, std::size_t used) {
  return limit - std::min(limit, used);
}

std::size_t own_bytes(const char* label) {
  return number_in("/proc/self/status", label).value_or(0) * 1024;
}

std::size_t memory_if_alone() {
  std::size_t bytes = std::numeric_limits<std::size_t>::max();
  for (const SharedLimit& free : free_memories()) bytes = std::min<std::size_t>(bytes, free.amount);
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, room_under(address_space.rlim_cur, own_bytes("VmSize:")));
  }
  return bytes;
}

}  // namespace

std::vector<SharedLimit> core_quotas(const fs::path& root) {
  std::vector<SharedLimit> quotas;
  const auto add = [&](const fs::path& group, auto time, auto period) {
    if (time && period > 0U) quotas.push_back({holder_of(group), (*time + *period - 1) / *period});
  };
  for (const fs::path& group : control_groups(root, "")) {
    add(group, number_in(group / "cpu.max"), number_in(group / "cpu.max", "", 1));
  }
  for (const fs::path& group : control_groups(root, "cpu")) {
    add(group, number_in(group / "cpu.cfs_quota_us"), number_in(group / "cpu.cfs_period_us"));
  }
  return quotas;
}

std::vector<SharedLimit> free_memories(const fs::path& root) {
  std::vector<SharedLimit> limits;
  if (const auto free = number_in(root / "proc/meminfo", "MemAvailable:")) {
    limits.push_back({0, *free * 1024});
  }
  // File pages count towards a group's use but can be dropped, so only the others are subtracted.
  const auto add_groups = [&](const char* controller, const char* limit_file, const char* use) {
    for (const fs::path& group : control_groups(root, controller)) {
      if (const auto limit = number_in(group / limit_file)) {
        const std::size_t used = number_in(group / "memory.stat", use).value_or(0);
        limits.push_back({holder_of(group), room_under(*limit, used)});
      }
    }
  };
  add_groups("", "memory.max", "anon");
  add_groups("memory", "memory.limit_in_bytes", "total_rss");
  return limits;
}

int usable_cores() {
  std::uint64_t cores = tbb::info::default_concurrency();
  for (const SharedLimit& quota : core_quotas()) cores = std::min(cores, quota.amount);
  return std::max(1, static_cast<int>(cores));
}

std::size_t available_host_memory() {
  const std::size_t alone = memory_if_alone();
  return allowance_in_force ? std::min(alone, allowance_in_force->left()) : alone;
}

std::string describe_available_memory() {
  std::string text = describe_bytes(available_host_memory()) + " is free";
  if (!allowance_in_force || allowance_in_force->sharers() == 1) return text;
  return fmt::format("{} for each of the {} ranks that share the node's memory", text,
                     allowance_in_force->sharers());
}

MemoryAllowance::MemoryAllowance(std::size_t bytes, int sharers)
    : bytes_(bytes),
      sharers_(sharers),
      used_before_(own_bytes("RssAnon:")),
      outer_(std::exchange(allowance_in_force, this)) {}

MemoryAllowance::~MemoryAllowance() { allowance_in_force = outer_; }

std::size_t MemoryAllowance::left() const {
  return room_under(bytes_, room_under(own_bytes("RssAnon:"), used_before_));
}

}  // namespace dgcc::runtime
