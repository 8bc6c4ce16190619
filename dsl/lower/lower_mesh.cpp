#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/call_advice.h"
#include "dsl/lower/check_names.h"
#include "dsl/lower/lower.h"
#include "dsl/lower/setting_reader.h"
#include "dsl/syntax/edit.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

using MeshKind = MeshRequest::Kind;

/// The mesh itself says how much memory it needs; this only keeps the count a whole number.
constexpr long long most_cells = 1'000'000'000'000'000'000;

struct Grid {
  std::string name;
  std::string usage;
  std::vector<std::string> cell_words;  ///< The first is the default.
  std::vector<MeshKind> kinds;
};

/// By dimension, from 1.
const std::vector<Grid>& grids() {
  static const std::vector<Grid> all = {{"interval", "interval(a, b, n)", {}, {MeshKind::Interval}},
                                        {"rectangle",
                                         "rectangle([x0, y0], [x1, y1], [nx, ny], triangle)",
                                         {"triangle", "quad"},
                                         {MeshKind::Triangle, MeshKind::Quad}},
                                        {"box",
                                         "box([x0, y0, z0], [x1, y1, z1], [nx, ny, nz], tet)",
                                         {"tet", "hex"},
                                         {MeshKind::Tet, MeshKind::Hex}}};
  return all;
}

int dimension_of(const Expression& value) {
  std::vector<std::string> names;
  for (const Grid& grid : grids()) names.push_back(grid.name);
  const std::string typed = value.kind == Expression::Kind::Call ? value.words[0].text : "";
  const auto match = std::find(names.begin(), names.end(), typed);
  if (match != names.end()) return static_cast<int>(match - names.begin()) + 1;
  const std::string text(value.span.text());
  const std::string meant =
      typed == "linspace" ? "interval" : closest_word(typed, names).value_or("");
  throw Problem(value.span,
                "a mesh is interval(...), rectangle(...), box(...) or a file's name in quotes" +
                    (text.ends_with(".msh") ? remedy({value.span, '"' + text + '"'})
                     : meant.empty()        ? ""
                                            : "; did you mean '" + meant + "'?"));
}

void read_grid(const Definitions& definitions, const Expression& call, MeshRequest& request) {
  Law law{.dim = dimension_of(call), .cpp = definitions.cpp.code};
  const Grid& grid = grids()[law.dim - 1];
  const std::vector<Expression>& arguments = call.children;
  const bool names_cell = arguments.size() == 4 && law.dim > 1;
  if (has_named_argument(call)) throw Problem::known();
  const std::string mended = mended_grid(definitions, call, law.dim);
  if (!mended.empty() || (arguments.size() != 3 && !names_cell)) {
    const std::string form = fmt::format("two ends and the number of cells, as in {}", grid.usage);
    if (mended.empty()) throw wrong_argument_count(call, law.dim > 1 ? 4 : 3, form);
    throw Problem(call.words[0].span,
                  fmt::format("'{}' takes {}{}", grid.name, form, remedy({call.span, mended})));
  }
  request.kind =
      grid.kinds[names_cell ? SettingReader::word(arguments[3], "the cell", grid.cell_words) : 0];

  Elaborator constants(definitions, law);
  const SettingReader reader{constants};
  const Shape shape = law.dim == 1 ? Shape() : Shape::vector(law.dim);
  const std::vector<double> low = reader.reals(arguments[0], "the mesh's low end", shape);
  const std::vector<double> high = reader.reals(arguments[1], "the mesh's high end", shape);
  const std::vector<double> cells = reader.reals(arguments[2], "the number of cells", shape);
  for (int axis = 0; axis < law.dim; ++axis) {
    if (low[axis] >= high[axis]) {
      throw Problem(
          arguments[0].span.to(arguments[1].span),
          fmt::format("the mesh must run from low to high, but along {} it runs from {} to {}",
                      "xyz"[axis], low[axis], high[axis]));
    }
    request.low[axis] = low[axis];
    request.high[axis] = high[axis];
    request.cells[axis] =
        SettingReader::whole(cells[axis], arguments[2].span, "the number of cells", 1, most_cells);
  }
}

}  // namespace

MeshRequest lower_mesh(const Definitions& definitions, Report& report) {
  MeshRequest request;
  const Statement* setting = definitions.setting("mesh");
  request.place = (setting ? setting->value().span : definitions.file()).place();
  if (!setting) return request;
  const Expression& value = setting->value();
  if (value.kind == Expression::Kind::Text) {
    request.kind = MeshKind::File;
    request.file = SettingReader::path(value.words[0]);
    return request;
  }
  bool is_read = false;
  attempt(report, setting->head(), [&] {
    read_grid(definitions, value, request);
    is_read = true;
  });
  if (!is_read) check_names(definitions, report);
  return request;
}

}  // namespace dgcc::dsl
