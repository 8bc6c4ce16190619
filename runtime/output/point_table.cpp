#include "runtime/output/point_table.h"

#include <fmt/core.h>

#include "dgcc/error.h"
#include "support/table_reader.h"
#include "support/text.h"

namespace dgcc::runtime {

std::vector<TablePoint> parse_point_table(std::string_view text, const std::string& name, int dim) {
  std::vector<TableReader::Key> axes = {{"x"}, {"y"}, {"z"}};
  axes.resize(dim);
  TableReader reader(
      text, name, axes,
      fmt::format("no row names the columns of a point in {}D; start the table with the row '{}'",
                  dim, std::string_view("x,y,z").substr(0, 2 * dim - 1)));
  std::vector<TablePoint> points;
  reader.for_each_row([&](const TableRow& row) {
    TablePoint& point = points.emplace_back(TablePoint{.line = row.line});
    for (int axis = 0; axis < dim; ++axis) {
      point.position[axis] = reader.number(row, reader.header().columns[axis], axes[axis][0]);
    }
  });
  if (points.empty()) {
    throw InputError(Place{.file = name}, "the table has no points; add a row for each");
  }
  return points;
}

std::vector<TablePoint> read_point_table(const std::filesystem::path& path, int dim) {
  return parse_point_table(read_text(path, max_table_bytes), path.string(), dim);
}

}  // namespace dgcc::runtime
