#include "codegen/compile/private_files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <thread>

#include "runtime/device/host.h"

namespace dgcc::codegen {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr auto longest_wait = 60s;
/// Without O_NONBLOCK, opening a named pipe would hang.
constexpr int careful_open = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;

bool is_private(const struct stat& status) {
  return status.st_uid == geteuid() && (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

std::optional<std::size_t> size_if_private(int descriptor) {
  struct stat status{};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode) || !is_private(status)) {
    return std::nullopt;
  }
  return status.st_size;
}

/// Repeats a `read` or `write` until all the bytes have passed.
template <class Call, class Byte>
bool transfer(Call call, int descriptor, Byte* data, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes;) {
    const ssize_t count = call(descriptor, data + done, bytes - done);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    done += count;
  }
  return true;
}

}  // namespace

bool make_private_folder(const fs::path& folder) {
  fs::path partial;
  for (const fs::path& part : folder) mkdir((partial /= part).c_str(), S_IRWXU);
  std::error_code ignored;
  return fs::is_directory(folder, ignored) && access(folder.c_str(), W_OK | X_OK) == 0;
}

fs::path private_temporary_folder() {
  const std::string chosen = runtime::environment("TMPDIR");
  fs::path folder =
      fs::path(chosen.empty() ? "/tmp" : chosen) / ("dgcc-" + std::to_string(geteuid()));
  struct stat status{};
  const bool usable = make_private_folder(folder) && lstat(folder.c_str(), &status) == 0 &&
                      S_ISDIR(status.st_mode) && is_private(status);
  return usable ? folder : fs::path();
}

std::optional<std::string> read_private_file(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | careful_open);
  if (descriptor < 0) return std::nullopt;
  std::optional<std::string> content;
  if (const auto size = size_if_private(descriptor)) {
    content.emplace(*size, '\0');
    if (!transfer(read, descriptor, content->data(), *size)) content.reset();
  }
  close(descriptor);
  return content;
}

bool write_private_file(const fs::path& path, std::string_view content) {
  std::string partial = path.string() + ".XXXXXX";
  const int descriptor = mkostemp(partial.data(), O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool written = transfer(write, descriptor, content.data(), content.size());
  if (close(descriptor) == 0 && written && std::rename(partial.c_str(), path.c_str()) == 0) {
    return true;
  }
  unlink(partial.c_str());
  return false;
}

FileLock::FileLock(fs::path path)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_RDWR | O_CREAT | careful_open, S_IRUSR | S_IWUSR)) {
  if (descriptor_ < 0 || !size_if_private(descriptor_)) return;
  const auto deadline = std::chrono::steady_clock::now() + longest_wait;
  while (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK &&
         std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(10ms);
  }
}

FileLock::~FileLock() {
  if (descriptor_ < 0) return;
  unlink(path_.c_str());
  close(descriptor_);
}

}  // namespace dgcc::codegen
