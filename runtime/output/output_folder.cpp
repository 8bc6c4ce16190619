#include "runtime/output/output_folder.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "runtime/output/atomic_file.h"
#include "runtime/output/own_files.h"

namespace dgcc::runtime {
namespace {

namespace fs = std::filesystem;

void require(const std::error_code& error, const char* action, const fs::path& path) {
  if (!error) return;
  throw InputError(fmt::format("cannot {} '{}': {}; choose another output folder with --out",
                               action, path.string(), error.message()));
}

void copy_atomically(const fs::path& from, const fs::path& to) {
  AtomicFile file(to);
  std::error_code error;
  fs::copy_file(from, file.hidden_path(), fs::copy_options::overwrite_existing, error);
  require(error, "write", to);
  file.publish();
}

}  // namespace

OutputFolder::OutputFolder(fs::path path, const NameFilter& may_write) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(path_, error);
  require(error, "make the folder", path_);
  for (const std::string& name : names()) {
    if (!may_write(name) || is_own_file(path_ / name)) continue;
    throw InputError(fmt::format(
        "'{}' was not written by dgcc, which will not replace it; move it, or choose another "
        "output folder with --out",
        (path_ / name).string()));
  }
  AtomicFile(path_ / fmt::format("write-test-{}", getpid())).append("\n");
  lock_.emplace(path_);
}

std::vector<std::string> OutputFolder::names() const {
  std::vector<std::string> found;
  std::error_code error;
  for (fs::directory_iterator entry(path_, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    found.push_back(entry->path().filename());
  }
  require(error, "read the folder", path_);
  std::ranges::sort(found);
  return found;
}

void OutputFolder::remove_own(const NameFilter& selects) const {
  for (const std::string& name : names()) {
    if (!is_hidden_name(name) && !(selects(name) && is_own_file(path_ / name))) continue;
    std::error_code error;
    fs::remove(path_ / name, error);
    require(error, "remove", path_ / name);
  }
}

std::vector<Frame> OutputFolder::keep_frames(const std::vector<Frame>& frames,
                                             const fs::path& origin) const {
  std::vector<Frame> kept;
  std::set<std::string, std::less<>> kept_files;
  for (const Frame& frame : frames) {
    const bool is_here = holds_frame(path_, frame);
    if (!is_here && !holds_frame(origin, frame)) continue;
    kept.push_back(frame);
    for (const std::string& name : frame.files()) {
      if (!is_here) copy_atomically(origin / name, path_ / name);
      kept_files.insert(name);
    }
  }
  remove_own([&](auto name) { return is_frame_name(name) && !kept_files.contains(name); });
  return kept;
}

}  // namespace dgcc::runtime
