#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

/// Files that hold code to be run, which no other user may read, change or plant.
namespace dgcc::codegen {

/// Creates what is missing of the path, for this user alone. True if it can then be written to.
bool make_private_folder(const std::filesystem::path& folder);

/// This user's folder under `$TMPDIR` or `/tmp`; empty if it cannot be had.
std::filesystem::path private_temporary_folder();

/// Nothing unless it is a plain file that only this user could have written.
std::optional<std::string> read_private_file(const std::filesystem::path& path);

/// The file appears whole or not at all; until then it is `<path>.XXXXXX`.
bool write_private_file(const std::filesystem::path& path, std::string_view content);

/// Keeps other threads and processes waiting, as far as the file system allows. The lock only saves
/// work, so where it cannot be had, or its holder seems stuck, the caller goes on without it.
class FileLock {
 public:
  explicit FileLock(std::filesystem::path path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

 private:
  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace dgcc::codegen
