#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string_view>

#include "runtime/output/atomic_file.h"

namespace dgcc::runtime {

/// A table that grows during a run, and is too large for a checkpoint to hold. The checkpoint has
/// its mark instead, and a restart cuts off the rows that came later. Failures are InputErrors.
class GrowingTable {
 public:
  struct Mark {
    std::size_t bytes = 0;
    std::uint32_t checksum = 0;  ///< Of all those.
  };

  /// Whether the file starts with the very bytes that the mark covers.
  static bool holds(const std::filesystem::path& path, const Mark& mark);

  /// A new one.
  GrowingTable(const std::filesystem::path& path, std::string_view header);
  /// Goes on from a mark that `source` holds. That may be the same file.
  GrowingTable(const std::filesystem::path& path, const std::filesystem::path& source,
               const Mark& mark);

  /// Writes at once. If that fails, the table is as it was.
  void append(std::string_view rows);
  Mark mark() const { return {file_->size(), checksum_}; }
  void flush_to_disk() const { file_->flush_to_disk(); }

 private:
  std::unique_ptr<AtomicFile> file_;
  std::uint32_t checksum_ = 0;
};

}  // namespace dgcc::runtime
