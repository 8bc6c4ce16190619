#include "runtime/output/own_files.h"

#include <algorithm>
#include <fstream>

namespace dgcc::runtime {
namespace {

/// A CSV file has no room for a remark, so its header has to do.
bool is_own_header(std::string_view header) {
  return header == "step,t,dt,max_viscosity" || header.starts_with("order,level,elements,nodes,") ||
         (header.starts_with("x,") && header.ends_with(",nu"));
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
  if (path.extension() == ".csv") return is_own_header(start.substr(0, start.find('\n')));
  return start.find(written_by) != std::string::npos;
}

}  // namespace dgcc::runtime
