#include "runtime/output/folder_lock.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "dgcc/error.h"

namespace dgcc::runtime {
namespace {

int open_lock_file(const std::filesystem::path& path) {
  constexpr int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
  // NFS locks only what is open for writing, which a file that another user left may not allow.
  int descriptor = open(path.c_str(), O_RDWR | O_CREAT | flags, 0666);
  const int error = errno;
  if (descriptor < 0 && error == EACCES) descriptor = open(path.c_str(), O_RDONLY | flags);
  if (descriptor >= 0) return descriptor;
  throw InputError(
      fmt::format("cannot lock '{}': {}; remove it, or choose another output folder with --out",
                  path.string(), std::generic_category().message(error)));
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder) : path_(folder / ".dgcc-lock") {
  // The run before may remove the file between its opening and its locking.
  for (int attempt = 0; attempt < 10; ++attempt) {
    descriptor_ = open_lock_file(path_);
    const bool is_locked = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
    if (is_locked ? holds_named_file() : errno != EWOULDBLOCK) return;
    close(descriptor_);
    if (!is_locked) break;
  }
  throw InputError(fmt::format(
      "another run is writing to '{}'; wait for it, or choose another output folder with --out",
      folder.string()));
}

FolderLock::~FolderLock() {
  std::error_code ignored;
  if (holds_named_file() && file_size(path_, ignored) == 0) unlink(path_.c_str());
  close(descriptor_);
}

bool FolderLock::holds_named_file() const {
  struct stat held{};
  struct stat named{};
  return fstat(descriptor_, &held) == 0 && lstat(path_.c_str(), &named) == 0 &&
         held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

}  // namespace dgcc::runtime
