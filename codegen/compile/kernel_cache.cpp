#include "codegen/compile/kernel_cache.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/BLAKE3.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <optional>
#include <vector>

#include "codegen/compile/private_files.h"
#include "dgcc/error.h"
#include "runtime/device/host.h"

namespace dgcc::codegen {
namespace {

namespace fs = std::filesystem;
using runtime::environment;

constexpr std::size_t digest_length = 64;
constexpr std::string_view entry_suffix = ".kernel";
constexpr std::uint32_t default_mebibytes = 256;
/// A lock or a partial entry of this age was left by a process that died.
constexpr std::chrono::hours abandoned_after{1};

/// It covers the name too, so that an entry cannot pass for another.
std::string checksum(const fs::path& entry, const std::string& code) {
  return digest(entry.filename().string() + code);
}

std::optional<std::string> read_entry(const fs::path& entry) {
  const auto content = read_private_file(entry);
  if (!content || content->size() < digest_length) return std::nullopt;
  std::string code = content->substr(digest_length);
  if (!content->starts_with(checksum(entry, code))) return std::nullopt;
  std::error_code ignored;
  fs::last_write_time(entry, fs::file_time_type::clock::now(), ignored);
  return code;
}

/// An entry, its lock or its partial file. The user may keep other files in the same folder.
bool belongs_to_cache(const std::string& name) {
  return name.find_first_not_of("0123456789abcdef") == digest_length &&
         name.substr(digest_length).starts_with(entry_suffix);
}

fs::path chosen_folder() {
  if (const std::string folder = environment("DGCC_CACHE"); !folder.empty()) return folder;
  fs::path base = environment("XDG_CACHE_HOME");
  if (!base.is_absolute()) base = fs::path(environment("HOME")) / ".cache";
  if (base.is_absolute() && make_private_folder(base / "dgcc")) return base / "dgcc";
  return private_temporary_folder();
}

std::uintmax_t chosen_capacity() {
  const std::string text = environment("DGCC_CACHE_MB");
  std::uint32_t mebibytes = default_mebibytes;
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), mebibytes);
  if (!text.empty() && (status != std::errc() || end != text.data() + text.size())) {
    throw UsageError(
        fmt::format("DGCC_CACHE_MB is '{}'; set it to a whole number of mebibytes, such as {}",
                    text, default_mebibytes));
  }
  return std::uintmax_t{mebibytes} << 20;
}

}  // namespace

std::string digest(std::string_view text) {
  return llvm::toHex(llvm::BLAKE3::hash(llvm::arrayRefFromStringRef(text)), /*LowerCase=*/true);
}

KernelCache::KernelCache(fs::path folder, std::uintmax_t capacity)
    : folder_(std::move(folder)), capacity_(capacity) {}

KernelCache KernelCache::from_environment() { return {chosen_folder(), chosen_capacity()}; }

CachedCode KernelCache::find_or_make(std::string_view key,
                                     const std::function<std::string()>& make) const {
  if (folder_.empty()) return {make(), false};
  const fs::path entry = folder_ / digest(key).append(entry_suffix);
  if (auto code = read_entry(entry)) return {std::move(*code), true};
  if (!make_private_folder(folder_)) return {make(), false};

  const FileLock lock(entry.string() + ".lock");
  if (auto code = read_entry(entry)) return {std::move(*code), true};
  std::string code = make();
  write_private_file(entry, checksum(entry, code) + code);
  evict();
  return {std::move(code), false};
}

void KernelCache::evict() const {
  struct Entry {
    fs::file_time_type used;
    std::uintmax_t bytes;
    fs::path path;
  };
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator file(folder_, error), end; file != end; file.increment(error)) {
    const std::string name = file->path().filename();
    if (!belongs_to_cache(name)) continue;
    const Entry entry{file->last_write_time(error), file->file_size(error), file->path()};
    if (error) continue;  // Another process has just removed it.
    if (name.ends_with(entry_suffix)) {
      entries.push_back(entry);
    } else if (entry.used + abandoned_after < fs::file_time_type::clock::now()) {
      fs::remove(entry.path, error);
    }
  }
  std::ranges::sort(entries, std::greater(), &Entry::used);
  std::uintmax_t kept = 0;
  for (const Entry& entry : entries) {
    kept += entry.bytes;
    if (kept > capacity_) fs::remove(entry.path, error);
  }
}

}  // namespace dgcc::codegen
