#pragma once

#include <filesystem>

namespace dgcc::runtime {

/// Keeps other runs out of a folder, by a lock on a hidden file: NFS would keep a lock on the
/// folder itself within one node. It ends with the process, however that ends. Where the file
/// system has no locks, it is done without.
class FolderLock {
 public:
  /// InputError if another run holds it.
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  bool holds_named_file() const;

  std::filesystem::path path_;
  int descriptor_ = -1;
};

}  // namespace dgcc::runtime
