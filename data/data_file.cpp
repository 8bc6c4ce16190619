#include "data/data_file.h"

#include <fmt/core.h>

#include <fstream>

#include "support/table_reader.h"
#include "support/text.h"
#include "support/text_unicode.h"

namespace dgcc::data {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view signature;
  const char* what;
};

constexpr const char* tiff = "a TIFF file; convert it, as with 'gdal_translate -of netCDF'";
constexpr const char* compressed = "compressed; unpack it";
constexpr ForeignFormat foreign_formats[] = {
    {"II*\0"sv, tiff},
    {"MM\0*"sv, tiff},
    {"II+\0"sv, tiff},
    {"\x1F\x8B"sv, compressed},
    {"\xFD"
     "7zXZ"sv,
     compressed},
    {"PK\3\4"sv, "a spreadsheet or an archive; save it as CSV, or unpack it"},
    {"\xD0\xCF\x11\xE0"sv, "a spreadsheet; save it as CSV"},
    {"version https://git-lfs"sv, "only a pointer of Git LFS; fetch it with 'git lfs pull'"}};

void require_file(const std::filesystem::path& file, const Place& place) {
  std::error_code ignored;
  if (is_regular_file(file, ignored)) return;
  if (exists(file, ignored)) {
    throw InputError(
        place,
        fmt::format("'{}' is not an ordinary file; name one that holds the data", file.string()));
  }
  constexpr std::size_t most_neighbours = 1000;
  std::vector<std::string> neighbours;
  std::filesystem::directory_iterator entry(file.has_parent_path() ? file.parent_path() : ".",
                                            ignored);
  for (; entry != end(entry) && neighbours.size() < most_neighbours; entry.increment(ignored)) {
    neighbours.push_back(entry->path().filename().string());
  }
  const std::string hint = did_you_mean(file.filename().string(), neighbours);
  throw InputError(place,
                   fmt::format("there is no data file '{}'{}", file.string(),
                               hint.empty() ? "; give the path of a local file, from the folder "
                                              "of the file that names it"
                                            : hint));
}

}  // namespace

bool is_netcdf(const std::filesystem::path& file, const Place& place) {
  require_file(file, place);
  std::string start(32, '\0');
  std::ifstream in(file, std::ios::binary);
  in.read(start.data(), std::ssize(start));
  start.resize(in.gcount());
  for (const auto& [signature, what] : foreign_formats) {
    if (start.starts_with(signature)) {
      throw InputError(place, fmt::format("'{}' is {}", file.string(), what));
    }
  }
  return start.starts_with("CDF\1") || start.starts_with("CDF\2") || start.starts_with("CDF\5") ||
         start.starts_with("\x89HDF");
}

std::size_t find_named(const std::vector<std::string>& names, const std::string& wanted,
                       const std::string& kind, const std::filesystem::path& file,
                       const Place& place) {
  const auto form = [](const std::string& name, int looseness, bool is_heading) {
    const std::string text = composed(looseness % 2 == 1 && is_heading ? heading_name(name) : name);
    return looseness >= 2 ? ascii_lower(text) : text;
  };
  for (int looseness = 0; looseness < 4; ++looseness) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (form(names[i], looseness, true) == form(wanted, looseness, false)) found.push_back(i);
    }
    if (found.size() == 1) return found[0];
    if (found.size() > 1) {
      throw InputError(place, fmt::format("'{}' has two {}s named '{}'; rename one", file.string(),
                                          kind, wanted));
    }
  }
  std::vector<std::string> short_names;
  for (const std::string& name : names) short_names.push_back(heading_name(name));
  const std::string listed = quoted_list(names);
  throw InputError(
      place,
      fmt::format("'{}' has no {} '{}'; {}{}", file.string(), kind, wanted,
                  listed.empty() ? "it names none, so add a row of names, or leave the name out"
                                 : "it has " + listed,
                  did_you_mean(wanted, short_names)));
}

std::string quoted_list(const std::vector<std::string>& names) {
  constexpr std::size_t most = 30;
  std::vector<std::string> quoted;
  for (const std::string& name : names) {
    if (!name.empty()) quoted.push_back("'" + name + "'");
  }
  if (quoted.size() > most) {
    quoted.resize(most);
    quoted.emplace_back("...");
  }
  return join(quoted);
}

}  // namespace dgcc::data
