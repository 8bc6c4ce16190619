#include "runtime/output/atomic_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "dgcc/error.h"

namespace dgcc::runtime {
namespace {

constexpr std::string_view hidden_suffix = ".dgcc-partial";

void sync_folder(const std::filesystem::path& folder) {
  const int descriptor = open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);  // Some file systems cannot, and the rename stands all the same.
  close(descriptor);
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path path) : path_(std::move(path)), hidden_path_(path_) {
  hidden_path_.replace_filename(fmt::format(".{}{}", path_.filename().string(), hidden_suffix));
  unlink(hidden_path_.c_str());
  descriptor_ = open(hidden_path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail(errno);
}

AtomicFile::AtomicFile(std::filesystem::path path, std::size_t size)
    : path_(std::move(path)), size_(size), published_(true) {
  if (::truncate(path_.c_str(), size) != 0) fail(errno);
  descriptor_ = open(path_.c_str(), O_RDWR | O_CLOEXEC);
  if (descriptor_ < 0) fail(errno);
}

AtomicFile::~AtomicFile() {
  close(descriptor_);
  if (!published_) unlink(hidden_path_.c_str());
}

int AtomicFile::write_at(std::size_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(descriptor_, &bytes[done], bytes.size() - done, offset + done);
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) done += count;
  }
  return 0;
}

void AtomicFile::append(std::string_view bytes) {
  if (const int error = write_at(size_, bytes)) {
    [[maybe_unused]] const int ignored = ftruncate(descriptor_, size_);
    fail(error);
  }
  size_ += bytes.size();
}

void AtomicFile::overwrite(std::size_t offset, std::string_view bytes) {
  if (const int error = write_at(offset, bytes)) fail(error);
}

void AtomicFile::read(std::size_t offset, std::span<char> bytes) const {
  const ssize_t count = pread(descriptor_, bytes.data(), bytes.size(), offset);
  if (count != static_cast<ssize_t>(bytes.size())) fail(count < 0 ? errno : EIO);
}

void AtomicFile::reserve(std::size_t bytes) {
  int error = EINTR;
  while (error == EINTR) error = posix_fallocate(descriptor_, 0, bytes);
  if (error != 0 && error != EOPNOTSUPP && error != EINVAL) fail(error);
}

void AtomicFile::truncate(std::size_t bytes) {
  if (bytes < std::filesystem::file_size(hidden_path_) && ftruncate(descriptor_, bytes) != 0) {
    fail(errno);
  }
}

void AtomicFile::publish() {
  // A network file system reports a full disk only when a descriptor is closed.
  if (close(fcntl(descriptor_, F_DUPFD_CLOEXEC, 0)) != 0) fail(errno);
  if (rename(hidden_path_.c_str(), path_.c_str()) != 0) fail(errno);
  published_ = true;
}

void AtomicFile::publish_durably() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  publish();
  sync_folder(path_.parent_path());
}

void AtomicFile::flush_to_disk() const { fsync(descriptor_); }

void AtomicFile::fail(int error) const {
  const bool is_full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw InputError(fmt::format(
      "cannot write '{}': {}; {}", path_.string(), std::generic_category().message(error),
      is_full ? "make room, or write to another disk" : "choose a folder that you can write to"));
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.append(bytes);
  file.publish();
}

bool is_hidden_name(std::string_view name) {
  return name.starts_with('.') && name.ends_with(hidden_suffix);
}

}  // namespace dgcc::runtime
