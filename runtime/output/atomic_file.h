#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>

namespace dgcc::runtime {

/// A file that appears under its name whole or not at all. Until `publish`, it has a hidden name
/// in the same folder, and is removed if this object goes. Every failure is an InputError.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  /// Opens one that was published, and cuts it to `size`, to append more.
  AtomicFile(std::filesystem::path path, std::size_t size);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  const std::filesystem::path& hidden_path() const { return hidden_path_; }

  /// Unbuffered. A write that fails leaves nothing of itself.
  void append(std::string_view bytes);
  /// Replaces bytes that have been appended.
  void overwrite(std::size_t offset, std::string_view bytes);
  void read(std::size_t offset, std::span<char> bytes) const;
  std::size_t size() const { return size_; }
  /// Claims room on the disk for another writer of the hidden file.
  void reserve(std::size_t bytes);
  /// Gives back the room beyond `bytes`.
  void truncate(std::size_t bytes);

  /// Renames the file. It can still be appended to.
  void publish();
  /// The same, so that even a power cut leaves either the old file or the new one.
  void publish_durably();
  /// As far as the system can.
  void flush_to_disk() const;

 private:
  /// Gives `errno`, or 0.
  int write_at(std::size_t offset, std::string_view bytes);
  [[noreturn]] void fail(int error) const;

  std::filesystem::path path_;
  std::filesystem::path hidden_path_;
  int descriptor_ = -1;
  std::size_t size_ = 0;
  bool published_ = false;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Whether this is an AtomicFile's hidden name, such as a killed run leaves behind.
bool is_hidden_name(std::string_view name);

}  // namespace dgcc::runtime
