// ESRI's ASCII grids, and GeoClaw's topography types 2 and 3: a header, and then the values by
// rows, from the north-west corner on.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "data/formats.h"
#include "data/number_reader.h"
#include "data/raster_header.h"
#include "support/text.h"

namespace dgcc::data {
namespace {

class RasterBody {
 public:
  RasterBody(const GridRequest& request, const RasterHeader& header, NumberReader& numbers)
      : request_(request), header_(header), numbers_(numbers), line_(header.body_line) {
    for (int axis = 0; axis < 2; ++axis) {
      lattice_.axes[axis] = clip_axis(points_along(axis), axis, request, header.spacing[axis]);
    }
    lattice_.make_room(request);
  }

  void read(std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      if (!is_comment(trim(line.substr(0, 80)))) read_line(line);
      ++line_;
    }
  }

  Lattice finish() && {
    const auto [columns, rows] = header_.counts;
    if (count_ != columns * rows) {
      refuse_ragged_line();
      refuse(last_line_, fmt::format("the file has {} values, but its header asks for {} rows of "
                                     "{}, which is {}; it may be cut short, or the header wrong",
                                     count_, rows, columns, columns * rows));
    }
    // A long row and a short one can make up for each other.
    if (first_count_ == columns) refuse_ragged_line();
    numbers_.require_certainty(separator_);
    return std::move(lattice_);
  }

 private:
  std::vector<double> points_along(int axis) const {
    std::vector<double> points(header_.counts[axis]);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = header_.first[axis] + static_cast<double>(i) * header_.spacing[axis];
      if (!std::isfinite(points[i]) || (i > 0 && points[i] <= points[i - 1])) {
        refuse(0, "the cell size does not suit the corner's coordinates; correct the header");
      }
    }
    return points;
  }

  /// A comma is a decimal mark, unless the line shows that it parts the values.
  char separator_of(std::string_view line) const {
    if (line.find(';') != line.npos) return ';';
    if (line.find('|') != line.npos) return '|';
    if (line.find(',') == line.npos) return ' ';
    int unused = 0;
    const TableRow words = take_row(line, unused, ' ');
    const auto is_one_value = [](const std::string& word) {
      return !word.ends_with(',') && (parse_table_number(word) || is_missing_value(word));
    };
    const bool may_be_a_row = words.cells.size() == 1 && header_.counts[0] == 2;
    return !header_.has_commas && !may_be_a_row && std::ranges::all_of(words.cells, is_one_value)
               ? ' '
               : ',';
  }

  void read_line(std::string_view line) {
    const std::size_t before = count_;
    if (count_ == 0) separator_ = separator_of(line);
    if (separator_ == ' ' && is_plain_row(line)) {
      read_words(line);
    } else {
      int unused = 0;
      take_row(line, unused, separator_, row_);
      // A row's last cells are empty where they have no data.
      const bool is_full = !row_.cells.empty() && row_.width == header_.counts[0];
      const std::size_t cells = is_full && row_.cells.size() > 1 ? row_.width : row_.cells.size();
      for (std::size_t i = 0; i < cells; ++i) take(row_.cell(i));
    }
    const std::size_t count = count_ - before;
    if (count == 0) return;
    last_line_ = line_;
    if (before == 0) first_count_ = count;
    if (count != first_count_ && ragged_line_ == 0) {
      ragged_line_ = line_;
      ragged_count_ = count;
    }
  }

  void read_words(std::string_view line) {
    const char* const end = line.data() + line.size();
    for (const char* at = line.data();;) {
      while (at < end && *at <= ' ') ++at;
      if (at == end) return;
      const char* const begin = at;
      while (at < end && *at > ' ') ++at;
      take({begin, at});
    }
  }

  void take(std::string_view word) {
    const auto& [x, y, z] = lattice_.axes;
    const std::size_t row = header_.counts[1] - 1 - rows_done_;
    if (x.keeps(column_) && rows_done_ < header_.counts[1] && y.keeps(row)) {
      lattice_.values[(row - y.first) * x.size() + column_ - x.first] = value_of(word);
    }
    ++count_;
    if (++column_ < header_.counts[0]) return;
    column_ = 0;
    ++rows_done_;
  }

  double value_of(std::string_view word) {
    const std::optional<double> value = numbers_.read(word, line_);
    if (value && !is_no_data(*value)) return *value;
    if (!value && !is_missing_value(word)) {
      refuse(line_,
             fmt::format("'{}' is not a finite number; correct it, or write 'nan' for no data",
                         word.substr(0, 60)));
    }
    return std::numeric_limits<double>::quiet_NaN();
  }

  /// The largest float is a common mark, which the header and the rows print to different digits.
  bool is_no_data(double value) const {
    const double size = std::abs(header_.no_data);
    return std::abs(value - header_.no_data) <= (size > 1e30 ? 1e-4 : 1e-7) * size;
  }

  void refuse_ragged_line() const {
    const std::size_t columns = header_.counts[0];
    if (ragged_line_ == 0) return;
    const bool is_first = ragged_count_ == columns;
    if (!is_first && first_count_ != columns) return;
    refuse(
        is_first ? header_.body_line : ragged_line_,
        fmt::format("this row has {} values, but the header asks for {} in each; correct the row",
                    is_first ? first_count_ : ragged_count_, columns));
  }

  [[noreturn]] void refuse(int line, const std::string& message) const {
    throw InputError(Place{.file = request_.file.string(), .line = line}, message);
  }

  const GridRequest& request_;
  const RasterHeader& header_;
  NumberReader& numbers_;
  Lattice lattice_;
  TableRow row_;
  char separator_ = ' ';
  int line_;
  int last_line_ = 0;
  std::size_t count_ = 0, column_ = 0, rows_done_ = 0;
  std::size_t first_count_ = 0;  ///< Of the values in the first line.
  int ragged_line_ = 0;          ///< The first that has another number of them.
  std::size_t ragged_count_ = 0;
};

}  // namespace

std::optional<Lattice> read_raster(const GridRequest& request) {
  TextPieces pieces(request.file);
  std::string_view text = pieces.next();
  NumberReader numbers(request.file.string());
  const std::optional<RasterHeader> header = take_raster_header(text, request.file, numbers);
  if (!header) return std::nullopt;
  if (!request.name.empty()) {
    throw InputError(request.place,
                     fmt::format("'{}' is a grid of one value, which has no name; leave \"{}\" out",
                                 request.file.string(), request.name));
  }
  RasterBody body(request, *header, numbers);
  body.read(text);
  while (!(text = pieces.next()).empty()) body.read(text);
  return std::move(body).finish();
}

}  // namespace dgcc::data
