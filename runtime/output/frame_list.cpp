#include "runtime/output/frame_list.h"

#include <fmt/core.h>

#include <utility>

#include "runtime/output/vtu.h"

namespace dgcc::runtime {
namespace {

/// A kill can end a write between two pages, but not within one.
constexpr std::size_t page_bytes = 4096;

}  // namespace

FrameList::FrameList(std::filesystem::path path, const std::vector<Frame>& frames)
    : path_(std::move(path)) {
  for (const Frame& frame : frames) remember(frame);
  trim();
}

void FrameList::add(const Frame& frame) {
  const std::size_t before = entries_.size();
  remember(frame);
  const std::string_view entry = std::string_view(entries_).substr(before);
  const std::size_t rest_of_page = page_bytes - blanks_begin_ % page_bytes;
  const std::size_t offset = blanks_begin_ + (entry.size() > rest_of_page ? rest_of_page : 0);
  if (offset + entry.size() > blanks_end_) return rewrite(entries_.size());
  file_->overwrite(offset, entry);
  blanks_begin_ = offset + entry.size();
}

void FrameList::remember(const Frame& frame) {
  entries_ +=
      fmt::format("<DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", frame.t, frame.files()[0]);
  stamp_ = frame.stamp;
}

void FrameList::rewrite(std::size_t blanks) {
  const std::string listed =
      fmt::format("{}<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n{}",
                  xml_prologue(stamp_), entries_);
  auto file = std::make_unique<AtomicFile>(path_);
  file->append(listed + std::string(blanks, ' ') + "</Collection>\n</VTKFile>\n");
  file->publish();
  file_ = std::move(file);
  blanks_begin_ = listed.size();
  blanks_end_ = listed.size() + blanks;
}

}  // namespace dgcc::runtime
