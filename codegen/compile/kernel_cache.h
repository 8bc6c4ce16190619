#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "codegen/compile/compiler.h"

namespace dgcc::codegen {

/// A cryptographic hash, as 64 hexadecimal digits.
std::string digest(std::string_view text);

/// Compiled code on disk, one checksummed file for each key. Nothing that happens to the folder
/// can fail a run: an entry that is damaged, foreign or cannot be written is compiled again.
class KernelCache {
 public:
  /// An empty folder keeps nothing. Past `capacity` bytes, the least recently used entries go.
  KernelCache(std::filesystem::path folder, std::uintmax_t capacity);

  /// In `$DGCC_CACHE`; else under `$XDG_CACHE_HOME` or `~/.cache`, or in a temporary folder where
  /// that is read-only. It holds `$DGCC_CACHE_MB` mebibytes.
  static KernelCache from_environment();

  /// Of all the threads and processes that ask for a missing key at once, one calls `make`.
  CachedCode find_or_make(std::string_view key, const std::function<std::string()>& make) const;

 private:
  void evict() const;

  std::filesystem::path folder_;
  std::uintmax_t capacity_;
};

}  // namespace dgcc::codegen
