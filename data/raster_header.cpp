#include "data/raster_header.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "dgcc/error.h"
#include "support/table_reader.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

/// Each spelling, and the key of ESRI's or GDAL's that it means.
const std::map<std::string, std::string>& raster_keys() {
  // clang-format off
  static const std::map<std::string, std::string> keys{
      {"ncols", "ncols"}, {"mx", "ncols"}, {"nrows", "nrows"}, {"my", "nrows"},
      {"xllcorner", "xllcorner"}, {"yllcorner", "yllcorner"},
      {"xllcenter", "xllcenter"}, {"xllcentre", "xllcenter"}, {"xlower", "xllcenter"},
      {"yllcenter", "yllcenter"}, {"yllcentre", "yllcenter"}, {"ylower", "yllcenter"},
      {"xll", "xllcenter"}, {"yll", "yllcenter"},
      {"cellsize", "cellsize"}, {"dx", "dx"}, {"dy", "dy"},
      {"nodata_value", "nodata_value"}, {"nodatavalue", "nodata_value"},
      {"nodataval", "nodata_value"}, {"nodata", "nodata_value"}};
  // clang-format on
  return keys;
}

struct HeaderLine {
  std::string key;  ///< Empty for a title, and for a row of values.
  std::vector<std::string> values;
  bool has_commas = false;
  int line = 0;
};

bool is_raster_value(const std::string& word) {
  return parse_table_number(word).has_value() || is_missing_value(word);
}

bool starts_like_number(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t\",+-.");
  return start != line.npos && line[start] >= '0' && line[start] <= '9';
}

/// `key value` or `value key`, perhaps with a remark after it.
HeaderLine split_header_line(std::string_view text, int line) {
  constexpr std::size_t longest = 400;
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  HeaderLine result{.line = line};
  std::string plain(text.substr(0, longest));
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const bool parts =
        plain[i] == ',' && !(i > 0 && is_digit(plain[i - 1]) && is_digit(plain[i + 1]));
    result.has_commas |= parts;
    if (parts || std::string_view(";|=:\"").find(plain[i]) != plain.npos) plain[i] = ' ';
  }
  for (auto at = plain.find("\u00a0"); at != plain.npos; at = plain.find("\u00a0")) {
    plain.replace(at, 2, " ");
  }
  std::string_view rest = plain;
  for (const std::string& word : take_row(rest, line, ' ').cells) {
    const auto key = raster_keys().find(ascii_lower(word));
    if (word.empty()) continue;
    if (is_raster_value(word)) {
      result.values.push_back(word);
    } else if (key != raster_keys().end() && result.key.empty()) {
      result.key = key->second;
      if (!result.values.empty()) break;
    } else {
      break;
    }
  }
  return result;
}

class RasterKeys {
 public:
  RasterKeys(std::string file, NumberReader& numbers) : file_(std::move(file)), numbers_(numbers) {}

  bool has(const std::string& key) const { return lines_.contains(key); }

  void add(const HeaderLine& line) {
    if (lines_.emplace(line.key, line).second) return;
    refuse(line.key,
           fmt::format("the header gives '{}' again in line {}; keep one", line.key, line.line));
  }

  /// `entry` picks from the two values that a cell size may have.
  double number(const std::string& key, std::size_t entry = 0) const {
    if (!has(key)) {
      throw InputError(
          Place{.file = file_},
          fmt::format("the grid's header has no '{}'; it needs ncols, nrows, xllcorner, "
                      "yllcorner and cellsize, each with its value on a line",
                      key));
    }
    const HeaderLine& line = lines_.at(key);
    if (line.values.empty() || line.values.size() > (key == "cellsize" ? 2 : 1)) {
      refuse(key, fmt::format("'{}' needs one number; correct this line", key));
    }
    const std::string& word = line.values[std::min(entry, line.values.size() - 1)];
    const std::optional<double> value = numbers_.read(word, line.line);
    if (!value && key != "nodata_value") {
      refuse(key, fmt::format("'{}' is '{}'; give it a number", key, word));
    }
    return value.value_or(std::numeric_limits<double>::quiet_NaN());
  }

  /// A value takes at least a byte, which keeps a wrong count from taking all memory.
  std::size_t count(const std::string& key, double most) const {
    const double value = number(key);
    if (value < 1 || value != std::floor(value)) {
      refuse(key, fmt::format("'{}' is {}; give it a whole number, from 1", key, value));
    }
    if (value > most) {
      refuse(key,
             fmt::format("'{}' is {}, but the file is too short for that; it may be cut short, "
                         "or the header wrong",
                         key, value));
    }
    return static_cast<std::size_t>(value);
  }

  [[noreturn]] void refuse(const std::string& key, const std::string& message) const {
    throw InputError(Place{.file = file_, .line = lines_.at(key).line}, message);
  }

 private:
  std::string file_;
  NumberReader& numbers_;
  std::map<std::string, HeaderLine> lines_;
};

}  // namespace

std::optional<RasterHeader> take_raster_header(std::string_view& text,
                                               const std::filesystem::path& file,
                                               NumberReader& numbers) {
  RasterHeader header;
  std::vector<HeaderLine> found;
  for (header.body_line = 1; header.body_line <= max_title_lines && !text.empty();
       ++header.body_line) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const HeaderLine split = split_header_line(line, header.body_line);
    if (!split.key.empty()) {
      found.push_back(split);
      header.has_commas |= split.has_commas && split.key == "ncols";
    } else if (!found.empty() && (!split.values.empty() || starts_like_number(line))) {
      break;
    }
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  // A table may have a column `mx`, or a title that gives `dx`.
  if (std::ranges::none_of(found, [](const HeaderLine& line) {
        return (line.key == "ncols" || line.key == "nrows") && !line.values.empty();
      })) {
    return std::nullopt;
  }

  RasterKeys keys(file.string(), numbers);
  for (const HeaderLine& line : found) keys.add(line);
  const auto bytes = static_cast<double>(file_size(file));
  header.counts[0] = keys.count("ncols", bytes);
  header.counts[1] = keys.count("nrows", bytes / static_cast<double>(header.counts[0]));
  for (int axis = 0; axis < 2; ++axis) {
    const std::string letter(1, "xy"[axis]);
    const std::string size = keys.has("d" + letter) ? "d" + letter : "cellsize";
    header.spacing[axis] = keys.number(size, axis);
    if (header.spacing[axis] <= 0) {
      keys.refuse(size,
                  fmt::format("'{}' must be above 0; the rows run from north to south", size));
    }
    const std::string centre = letter + "llcenter";
    const std::string corner = letter + "llcorner";
    if (keys.has(centre) && keys.has(corner)) {
      keys.refuse(centre, fmt::format("the header gives '{}' too; keep one", corner));
    }
    header.first[axis] =
        keys.has(centre) ? keys.number(centre) : keys.number(corner) + header.spacing[axis] / 2;
  }
  constexpr double esri_default = -9999;
  header.no_data = keys.has("nodata_value") ? keys.number("nodata_value") : esri_default;
  return header;
}

}  // namespace dgcc::data
