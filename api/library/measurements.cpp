#include "api/library/measurements.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "dsl/evaluate.h"
#include "runtime/element/quadrature.h"
#include "runtime/mesh/cell_map.h"
#include "runtime/mesh/locator.h"

namespace dgcc::api {
namespace {

using runtime::Point;

/// Finds the fastest wave among many states: roughly in each, and closely in the fastest few.
class WaveSearch {
 public:
  explicit WaveSearch(const dsl::Law& law)
      : dim_(law.dim),
        wavespeed_(law, {law.wavespeed}),
        reads_position_(law.graph.depends_on({law.wavespeed}, dsl::Input::Position) ||
                        law.graph.depends_on({law.wavespeed}, dsl::Input::Field)) {}

  void add(dsl::PointValues point) {
    if (!reads_position_ && point.state == last_state_) return;
    last_state_ = point.state;
    point.normal = {};
    const double speed = turn(point, 1);
    if (speed == 0) return;
    fastest_.emplace(speed, std::move(point));
    if (fastest_.size() > kept) fastest_.erase(fastest_.begin());
  }

  double result() {
    double largest = 0;
    for (auto& [rough, point] : fastest_) {
      for (int halvings = 1; halvings <= 24; ++halvings) {
        largest = std::max(largest, turn(point, std::exp2(-halvings)));
      }
    }
    return largest;
  }

 private:
  static constexpr std::size_t kept = 16;

  /// Moves the normal by -1, 0 or 1 steps along each axis, to where the speed is largest. A speed
  /// that is not finite is left for the checks of the data to report.
  double turn(dsl::PointValues& point, double step) const {
    const Point start = point.normal;
    const int moves = dim_ == 1 ? 3 : dim_ == 2 ? 9 : 27;
    Point best = start;
    double largest = 0;
    // Opposite normals have one speed, so half of the first round is enough.
    for (int move = start == Point{} ? moves / 2 : 0; move < moves; ++move) {
      Point normal = start;
      for (int axis = 0, rest = move; axis < dim_; ++axis, rest /= 3) {
        normal[axis] += step * (rest % 3 - 1);
      }
      const double length = std::hypot(normal[0], normal[1], normal[2]);
      if (length == 0) continue;
      point.normal = {normal[0] / length, normal[1] / length, normal[2] / length};
      const double speed = std::abs(wavespeed_(point)[0]);
      if (!std::isfinite(speed) || speed <= largest) continue;
      largest = speed;
      best = point.normal;
    }
    point.normal = best;
    return largest;
  }

  int dim_;
  dsl::Evaluator wavespeed_;
  bool reads_position_;
  std::vector<double> last_state_;
  std::map<double, dsl::PointValues> fastest_;
};

/// Points inside a cell, so that data which jump on a face are read on its own side. A small mesh
/// gets more of them.
std::vector<Point> search_points(std::int64_t cell_count, runtime::Shape shape) {
  constexpr double wanted = 1 << 14;
  const auto cells = static_cast<double>(cell_count);
  const double along_axis = std::clamp(std::pow(wanted / cells, 1.0 / dimension(shape)),
                                       cells <= wanted ? 2.0 : 1.0, 64.0);
  return runtime::quadrature(shape, 2 * static_cast<int>(along_axis) - 1).points;
}

}  // namespace

double domain_size(const runtime::Mesh& mesh) {
  const runtime::Box box = runtime::node_bounds(mesh.points);
  double longest = 0;
  for (int axis = 0; axis < mesh.dim; ++axis) {
    longest = std::max(longest, box.high[axis] - box.low[axis]);
  }
  return longest;
}

double initial_wavespeed(const dsl::Law& law, const runtime::Mesh& mesh) {
  const dsl::Evaluator initial(law, law.initial);
  WaveSearch search(law);
  std::map<std::pair<runtime::Shape, int>, std::vector<runtime::CellMap>> maps_by_kind;
  for (int cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    const runtime::Cell& entry = mesh.cells[cell];
    std::vector<runtime::CellMap>& maps = maps_by_kind[{entry.shape, entry.geometry_order}];
    if (maps.empty()) {
      for (const Point& point : search_points(std::ssize(mesh.cells), entry.shape)) {
        maps.emplace_back(entry.shape, entry.geometry_order, point);
      }
    }
    for (const runtime::CellMap& map : maps) {
      const Point position = map(mesh, cell).position;
      search.add({.state = initial({.position = position, .cell = cell}),
                  .position = position,
                  .cell = cell});
    }
  }
  return search.result();
}

double present_wavespeed(const dsl::Law& law, const runtime::Solver& solver,
                         runtime::Communicator& ranks) {
  std::map<runtime::Shape, std::vector<std::int32_t>> cells_by_shape;
  for (const int cell : solver.owned_cells()) {
    cells_by_shape[solver.mesh().cells[cell].shape].push_back(cell);
  }
  WaveSearch search(law);
  for (const auto& [shape, cells] : cells_by_shape) {
    const std::vector<Point> points = search_points(solver.census().cells, shape);
    const std::vector<double> rows = solver.evaluate(cells, points, runtime::Exact::Included);
    for (auto row = rows.begin(); row != rows.end(); row += solver.evaluated_columns()) {
      dsl::PointValues point{.state = {row + law.dim, row + law.dim + law.components},
                             .time = solver.progress().t};
      std::copy_n(row, law.dim, point.position.begin());
      search.add(std::move(point));
    }
  }
  double speed = search.result();
  ranks.maximum(std::span(&speed, 1));
  return speed;
}

}  // namespace dgcc::api
