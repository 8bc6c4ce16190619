#include "runtime/output/own_files.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <vector>

#include "support/text.h"

namespace dgcc::runtime {
namespace {

/// A CSV file has no room for a remark, so its header has to do. That may be of any length.
bool has_own_header(const std::filesystem::path& path, std::string_view start) {
  if (start.starts_with("step,t,dt,max_viscosity\n") ||
      start.starts_with("order,level,elements,nodes,")) {
    return true;
  }
  std::string header;
  const bool is_sampled =
      start.starts_with("x,") || start.starts_with("t,gauge") || start.starts_with("t,boundary");
  if (std::ifstream file(path, std::ios::binary); is_sampled) getline(file, header);
  return header.ends_with(",nu");
}

/// A table of measurements may have the very same header. But the last rows of dgcc's are at the
/// times of steps, which its `history.csv` lists, unless they come before all of those.
bool follows_history(const std::filesystem::path& path) {
  std::ifstream history(path.parent_path() / "history.csv", std::ios::binary);
  std::ifstream table(path, std::ios::binary);
  std::string line;
  if (!getline(history, line) || line != "step,t,dt,max_viscosity") return false;
  if (!getline(table, line) || !line.starts_with("t,")) return false;
  std::vector<double> times;
  // A line without an end was cut off by a kill.
  while (getline(table, line) && !table.eof()) {
    if (times.size() == 2) times.erase(times.begin());
    times.push_back(parse_real(line.substr(0, line.find(','))).value_or(NAN));
  }
  bool is_first = true;
  for (; !times.empty() && getline(history, line); is_first = false) {
    line.erase(0, line.find(',') + 1);
    const double t = parse_real(line.substr(0, line.find(','))).value_or(NAN);
    std::erase_if(times, [&](double own) { return own == t || (is_first && own < t); });
  }
  return times.size() <= (is_first ? 1 : 0);
}

/// HDF5 moves all attributes further back once one of them is large. A search finds the mark in a
/// damaged file too.
bool has_mark_anywhere(const std::filesystem::path& path) {
  constexpr std::string_view mark = written_by;
  std::ifstream file(path, std::ios::binary);
  std::string window(1 << 16, '\0');
  while (file.read(&window[mark.size()], std::ssize(window) - std::ssize(mark)).gcount() > 0) {
    const std::string_view filled(window.data(), mark.size() + file.gcount());
    if (filled.find(mark) != filled.npos) return true;
    std::copy(window.end() - std::ssize(mark), window.end(), window.begin());
  }
  return false;
}

}  // namespace

bool is_frame_name(std::string_view name) {
  constexpr std::string_view prefix = "solution_";
  if (!name.starts_with(prefix)) return false;
  name.remove_prefix(prefix.size());
  if (name.starts_with("stopped")) {
    name.remove_prefix(7);
  } else if (name.find_first_not_of("0123456789") < 4) {
    return false;
  }
  name.remove_prefix(std::min(name.find_first_not_of("0123456789_"), name.size()));
  return name == ".vtu" || name == ".pvtu";
}

std::string file_start(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return {};
  std::string bytes(16384, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), std::ssize(bytes));
  bytes.resize(file.gcount());
  return bytes;
}

bool is_own_file(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored)))
    return false;
  if (std::filesystem::file_size(path, ignored) == 0) return true;
  const std::string start = file_start(path);
  if (path.filename() == monitors_name) return follows_history(path);
  if (path.extension() == ".csv") return has_own_header(path, start);
  // WebP keeps its remarks behind the pictures.
  if (start.starts_with(hdf5_signature) || start.starts_with("RIFF"))
    return has_mark_anywhere(path);
  return start.find(written_by) != std::string::npos;
}

}  // namespace dgcc::runtime
