#include "runtime/output/saved_frame.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/mesh/cell_map.h"
#include "runtime/output/vtk_cells.h"
#include "support/text.h"

namespace dgcc::runtime {
namespace {

/// Takes a cell's values at its VTK nodes to other points: as they are, or differentiated.
class NodeWeights {
 public:
  /// A negative axis gives the values.
  NodeWeights(Shape shape, int order, std::span<const Point> points, int axis)
      : points_(points.size()), is_derivative_(axis >= 0) {
    for (const Point& node : vtk_lagrange_nodes(shape, order)) {
      std::array<int, 3> index{};
      for (int i = 0; i < 3; ++i) index[i] = static_cast<int>(std::lround(node[i] * order));
      for (const Point& point : points) {
        const SlopedValue function = lagrange_function(shape, order, index, point);
        weights_.push_back(is_derivative_ ? function.gradient[axis] : function.value);
      }
    }
  }

  /// From [node][column] to [column][point]. Differences from one node keep a constant exact.
  void apply(const double* nodes, std::size_t width, std::vector<double>& out) const {
    out.resize(width * points_);
    for (std::size_t column = 0; column < width; ++column) {
      double* sums = &out[column * points_];
      std::fill_n(sums, points_, is_derivative_ ? 0 : nodes[column]);
      for (std::size_t node = 1; node * points_ < weights_.size(); ++node) {
        const double rise = nodes[node * width + column] - nodes[column];
        const double* weights = &weights_[node * points_];
        for (std::size_t point = 0; point < points_; ++point) sums[point] += rise * weights[point];
      }
    }
  }

 private:
  std::size_t points_;
  bool is_derivative_;
  std::vector<double> weights_;  ///< [node][point]
};

/// Replaces the values in [point][column] by their gradients' lengths. `slopes` has
/// [column][point] for each reference axis.
void put_gradients(const std::vector<std::vector<double>>& slopes, std::size_t width,
                   std::span<double> rows) {
  const std::size_t points = rows.size() / width;
  for (std::size_t point = 0; point < points; ++point) {
    std::array<Point, 3> jacobian = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (std::size_t r = 0; r < slopes.size(); ++r) {
      for (std::size_t i = 0; i < slopes.size(); ++i)
        jacobian[i][r] = slopes[r][i * points + point];
    }
    const std::array<Point, 3> metric = inverse(jacobian);
    for (std::size_t column = SavedFrame::first_column; column < width; ++column) {
      double& value = rows[point * width + column];
      Point gradient{};
      for (std::size_t r = 0; r < slopes.size(); ++r) {
        const double slope = slopes[r][column * points + point];
        if (std::abs(slope) < 1e-11 * std::abs(value)) continue;  // A constant's round-off.
        for (int i = 0; i < 3; ++i) gradient[i] += slope * metric[r][i];
      }
      value = std::hypot(gradient[0], gradient[1], gradient[2]);
    }
  }
}

}  // namespace

std::vector<ListedFrame> read_frame_list(const std::filesystem::path& path) {
  std::vector<ListedFrame> frames;
  for (const XmlElement& element : XmlHead(path).elements) {
    if (element.name != "DataSet") continue;
    const double t = parse_real(element["timestep"]).value_or(NAN);
    if (!std::isfinite(t)) throw_damaged(path);
    frames.push_back({t, path.parent_path() / element["file"]});
  }
  return frames;
}

std::vector<std::filesystem::path> pieces_of(const ListedFrame& frame) {
  if (frame.path.extension() == ".vtu") return {frame.path};
  std::vector<std::filesystem::path> files;
  for (const XmlElement& element : XmlHead(frame.path).elements) {
    if (element.name == "Piece") files.push_back(frame.path.parent_path() / element["Source"]);
  }
  if (files.empty()) throw_damaged(frame.path);
  return files;
}

SavedFrame::SavedFrame(const ListedFrame& frame, std::vector<FieldPart> parts, Wanted wanted)
    : files_(pieces_of(frame)), parts_(std::move(parts)), wanted_(wanted) {
  for (const FieldPart& part : parts_) width_ += part.count;
  for (std::size_t number = 0; dim_ == 0; ++number) {
    if (number == files_.size()) throw_damaged(frame.path);
    const VtuPiece::Cells cells = VtuPiece(files_[number]).cells();
    if (cells.all.empty()) continue;
    dim_ = dimension(cells.all.front().shape);
    order_ = cells.order;
  }
}

const SavedFrame::Piece& SavedFrame::load(std::size_t number) const {
  if (loaded_ && loaded_->number == number) return *loaded_;
  loaded_.reset();
  const VtuPiece file(files_[number]);
  Piece piece{number, file.cells()};
  std::size_t column = 0;
  const auto add = [&](const std::vector<double>& values, int stride, int first, int count) {
    const std::size_t points = values.size() / stride;
    piece.rows.resize(points * width_);
    for (std::size_t point = 0; point < points; ++point) {
      std::copy_n(&values[point * stride + first], count, &piece.rows[point * width_ + column]);
    }
    column += count;
  };
  add(file.positions(), 3, 0, 3);
  for (const auto& [field, first, count] : parts_) {
    add(file.values(field), field.stride, first, count);
  }
  return loaded_.emplace(std::move(piece));
}

Box SavedFrame::bounds() const {
  Box box;
  for (std::size_t number = files_.size(); number-- > 0;) {
    const std::vector<double>& rows = load(number).rows;
    for (std::size_t i = 0; i < rows.size(); i += width_) {
      box.include(Point{rows[i], rows[i + 1], rows[i + 2]});
    }
  }
  return box;
}

void SavedFrame::for_each_group(const Fineness& fineness,
                                const std::function<void(const CellGroup&)>& visit) const {
  for (std::size_t number = 0; number < files_.size(); ++number) {
    const Piece& piece = load(number);
    std::map<std::pair<Shape, int>, std::vector<std::size_t>> groups;
    for (const auto& [shape, first_point] : piece.cells.all) {
      CellOutline outline{.may_bulge = piece.cells.order > 1};
      const double* row = &piece.rows[first_point * width_];
      for (int node = node_count(shape, piece.cells.order); node > 0; --node, row += width_) {
        outline.box.include(Point{row[0], row[1], row[2]});
      }
      if (const int steps = fineness(outline)) groups[{shape, steps}].push_back(first_point);
    }
    for (const auto& group : groups) {
      const Shape shape = group.first.first;
      visit({shape, group.first.second, [&](auto points, const auto& take) {
               evaluate(piece, shape, group.second, points, take);
             }});
    }
  }
}

void SavedFrame::evaluate(const Piece& piece, Shape shape,
                          std::span<const std::size_t> first_points, std::span<const Point> points,
                          const CellGroup::Visitor& visit) const {
  const NodeWeights interpolation(shape, piece.cells.order, points, -1);
  std::vector<NodeWeights> derivatives;
  for (int axis = 0; wanted_ == Wanted::Gradients && axis < dim_; ++axis) {
    derivatives.emplace_back(shape, piece.cells.order, points, axis);
  }
  std::vector<double> by_column;
  std::vector<std::vector<double>> slopes(derivatives.size());
  std::vector<double> rows(points.size() * width_);
  for (const std::size_t first_point : first_points) {
    const double* nodes = &piece.rows[first_point * width_];
    interpolation.apply(nodes, width_, by_column);
    for (std::size_t column = 0; column < width_; ++column) {
      for (std::size_t point = 0; point < points.size(); ++point) {
        rows[point * width_ + column] = by_column[column * points.size() + point];
      }
    }
    for (std::size_t r = 0; r < slopes.size(); ++r) derivatives[r].apply(nodes, width_, slopes[r]);
    if (!slopes.empty()) put_gradients(slopes, width_, rows);
    visit(rows);
  }
}

}  // namespace dgcc::runtime
