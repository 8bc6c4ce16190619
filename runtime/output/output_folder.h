#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/output/folder_lock.h"
#include "runtime/output/frames.h"

namespace dgcc::runtime {

/// A folder that one process has claimed for its results. Every failure is an InputError.
class OutputFolder {
 public:
  using NameFilter = std::function<bool(std::string_view)>;

  /// Makes the folder, and proves that it can be written, that no other run is using it, and that
  /// no file with a name that the caller `may_write` is the user's own.
  OutputFolder(std::filesystem::path path, const NameFilter& may_write);

  /// Removes the files that dgcc wrote, of those names that the filter selects.
  void remove_own(const NameFilter& selects) const;

  /// Those of a run's earlier frames that are here, or could be copied here from `origin`.
  /// All other frames are removed.
  std::vector<Frame> keep_frames(const std::vector<Frame>& frames,
                                 const std::filesystem::path& origin) const;

 private:
  std::vector<std::string> names() const;

  std::filesystem::path path_;
  std::optional<FolderLock> lock_;
};

}  // namespace dgcc::runtime
