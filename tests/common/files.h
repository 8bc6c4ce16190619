#pragma once

#include <filesystem>
#include <string>

namespace dgcc::testing {

/// A new, empty folder, removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  /// Writes a file, with the folders above it, and gives its path.
  std::filesystem::path write(const std::filesystem::path& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

/// Throws if the file is missing.
std::string read_file(const std::filesystem::path& path);

/// A file of the source tree, such as "examples/euler.claw".
std::filesystem::path source_file(const std::filesystem::path& name);

}  // namespace dgcc::testing
