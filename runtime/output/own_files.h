// Tells the files that dgcc wrote from a user's files of the same names. It goes by their content,
// so it needs no list that a crash, a copy or an edit could make untrue.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace dgcc::runtime {

/// Stands in every file that has room for a remark: near the start, but for HDF5 and WebP.
constexpr const char* written_by = "written by dgcc";
constexpr const char* hdf5_signature = "\x89HDF";
/// It is known by the `history.csv` beside it, so it has to be removed first.
constexpr const char* monitors_name = "monitors.csv";

/// The first few kilobytes of a regular file; otherwise nothing.
std::string file_start(const std::filesystem::path& path);

/// Whether replacing this file loses nothing but what dgcc wrote.
bool is_own_file(const std::filesystem::path& path);

/// Whether one of a frame's files could have this name.
bool is_frame_name(std::string_view name);

}  // namespace dgcc::runtime
