#include "runtime/output/growing_table.h"

#include <fstream>
#include <functional>
#include <string>

#include "dgcc/error.h"
#include "runtime/output/deflate.h"

namespace dgcc::runtime {
namespace {

/// False if the file has fewer bytes.
bool read_start_in_parts(const std::filesystem::path& path, std::size_t bytes,
                         const std::function<void(std::string_view)>& visit) {
  std::ifstream file(path, std::ios::binary);
  for (std::string part; bytes > 0; bytes -= part.size()) {
    part.resize(std::min<std::size_t>(bytes, 1 << 20));
    if (!file.read(part.data(), std::ssize(part))) return false;
    visit(part);
  }
  return true;
}

}  // namespace

bool GrowingTable::holds(const std::filesystem::path& path, const Mark& mark) {
  std::uint32_t checksum = 0;
  return read_start_in_parts(path, mark.bytes,
                             [&](std::string_view part) { checksum = crc32(part, checksum); }) &&
         checksum == mark.checksum;
}

GrowingTable::GrowingTable(const std::filesystem::path& path, std::string_view header)
    : file_(std::make_unique<AtomicFile>(path)) {
  append(header);
  file_->publish();
}

GrowingTable::GrowingTable(const std::filesystem::path& path, const std::filesystem::path& source,
                           const Mark& mark) {
  // Cutting a file that has another name too, as in a copy made of links, would cut both.
  if (std::error_code absent; source == path && hard_link_count(path, absent) == 1) {
    file_ = std::make_unique<AtomicFile>(path, mark.bytes);
    checksum_ = mark.checksum;
    return;
  }
  file_ = std::make_unique<AtomicFile>(path);
  if (!read_start_in_parts(source, mark.bytes, [&](std::string_view part) { append(part); })) {
    throw InputError(Place{.file = source}, "this changed while it was being copied; try again");
  }
  file_->publish();
}

void GrowingTable::append(std::string_view rows) {
  file_->append(rows);
  checksum_ = crc32(rows, checksum_);
}

}  // namespace dgcc::runtime
