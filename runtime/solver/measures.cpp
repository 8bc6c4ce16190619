#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/solver/evaluator.h"
#include "runtime/solver/geometry.h"

namespace dgcc::runtime {
namespace {

/// One column's running figures. Sums are wide, so that their order hardly matters.
struct Tally {
  Wide volume = 0, integral = 0, l1 = 0, squares = 0;
  double min = std::numeric_limits<double>::infinity();
  double max = -std::numeric_limits<double>::infinity();
  double linf = 0;

  // A NaN stays, once seen.
  static double larger(double a, double b) { return a > b || std::isnan(a) ? a : b; }

  void include(double value) {
    min = -larger(-min, -value);
    max = larger(max, value);
  }
  void merge(const Tally& other) {
    volume += other.volume;
    integral += other.integral;
    l1 += other.l1;
    squares += other.squares;
    min = -larger(-min, -other.min);
    max = larger(max, other.max);
    linf = larger(linf, other.linf);
  }
};

/// The solver's own rule integrates the state exactly; an error needs more points, and in 1D,
/// where they are cheap, enough to place an exact solution's jumps.
Rule measuring_rule(const Element& element, bool has_exact) {
  const Shape shape = element.kind.shape;
  const int least = std::max(element.degree, element.order + element.kind.jacobian_degree());
  if (!has_exact) return quadrature(shape, least);
  return quadrature(shape, shape == Shape::Interval ? std::max(least, 127) : least + 4);
}

/// Measures the cells of one kind of element.
class Surveyor {
 public:
  Surveyor(const CellLayout& layout, const Evaluator& evaluator, int index, Measured wanted)
      : parts_(layout.parts),
        evaluator_(evaluator),
        element_(parts_.plan.elements[index].element),
        rule_(parts_.plan.weighted && !evaluator.has_exact()
                  ? element_.volume
                  : measuring_rule(element_, evaluator.has_exact())),
        maps_(maps_at(element_.kind, rule_.points)),
        table_(
            evaluator.table(index, wanted == Measured::Everything ? all_points() : rule_.points)),
        columns_(evaluator.columns()) {}

  void add(std::span<const std::int32_t> cells, std::vector<Tally>& tallies) const {
    const std::size_t per_cell = static_cast<std::size_t>(table_.points) * columns_;
    std::vector<double> values(cells.size() * per_cell);
    std::vector<double*> rows;
    for (std::size_t i = 0; i < cells.size(); ++i) rows.push_back(&values[i * per_cell]);
    evaluator_.fill(table_, cells, rows);
    for (std::size_t i = 0; i < cells.size(); ++i) add_cell(cells[i], rows[i], tallies);
  }

 private:
  /// The rule's, then those that give the range: the ones that the limiter keeps admissible.
  std::vector<Point> all_points() const {
    std::vector<Point> points = rule_.points;
    points.insert(points.end(), element_.volume.points.begin(), element_.volume.points.end());
    points.insert(points.end(), element_.basis.nodes().begin(), element_.basis.nodes().end());
    return points;
  }

  void add_cell(int cell, const double* rows, std::vector<Tally>& tallies) const {
    const int dim = parts_.mesh->dim;
    const double reference_volume = reference_measure(element_.kind.shape, dim);
    std::vector<Wide> weights = rule_.weights;
    double jacobian = 0;
    for (int point = 0; point < rule_.size(); ++point) {
      if (point == 0 || !element_.kind.affine) {
        jacobian = determinant(maps_[point](*parts_.mesh, cell).jacobian);
      }
      weights[point] *= reference_volume * jacobian;
      if (const auto& weight = parts_.controls.weight.at) {
        weights[point] *= weight(maps_[point](*parts_.mesh, cell).position);
      }
    }
    for (std::size_t column = 0; column < tallies.size(); ++column) {
      const double* values = rows + dim + column;
      Tally tally;
      for (int point = 0; point < rule_.size(); ++point, values += columns_) {
        tally.volume += weights[point];
        tally.integral += weights[point] * values[0];
        if (!evaluator_.has_exact()) continue;
        const double error = std::abs(values[0] - values[tallies.size() + 1]);
        tally.l1 += weights[point] * error;
        tally.squares += weights[point] * error * error;
        tally.linf = Tally::larger(tally.linf, error);
      }
      for (int point = rule_.size(); point < table_.points; ++point, values += columns_) {
        tally.include(values[0]);
      }
      tallies[column].merge(tally);
    }
  }

  const SolverParts& parts_;
  const Evaluator& evaluator_;
  const Element& element_;
  Rule rule_;
  std::vector<CellMap> maps_;
  Evaluator::Table table_;
  int columns_;
};

}  // namespace

Measures measure_solution(const CellLayout& layout, Evaluator evaluator, Measured wanted) {
  if (wanted == Measured::IntegralsOnly) evaluator.omit_exact();
  const SolverParts& parts = layout.parts;
  std::vector<Tally> own(parts.components() + parts.law.output_columns.size());
  for (int element = 0; element < static_cast<int>(layout.ranges.size()); ++element) {
    std::vector<std::int32_t> cells = layout.owned;
    std::erase_if(cells, [&](int cell) { return layout.place(cell).element != element; });
    const Surveyor surveyor(layout, evaluator, element, wanted);
    constexpr std::size_t part = 128;
    for (std::size_t first = 0; first < cells.size(); first += part) {
      surveyor.add(std::span(cells).subspan(first, std::min(part, cells.size() - first)), own);
    }
  }

  std::vector<Tally> all(own.size());
  for (const auto& bytes : parts.communicator->all_gather(std::as_bytes(std::span(own)))) {
    std::memcpy(own.data(), bytes.data(), bytes.size());
    for (std::size_t column = 0; column < all.size(); ++column) all[column].merge(own[column]);
  }
  Measures measures{.volume = static_cast<double>(all[0].volume)};
  for (const Tally& tally : all) {
    measures.integral.push_back(static_cast<double>(tally.integral));
    measures.min.push_back(tally.min);
    measures.max.push_back(tally.max);
    if (!evaluator.has_exact()) continue;
    measures.l1.push_back(static_cast<double>(tally.l1));
    measures.l2.push_back(static_cast<double>(std::sqrt(tally.squares)));
    measures.linf.push_back(tally.linf);
  }
  if (parts.plan.weighted && evaluator.has_exact()) {
    // With a weight, what is conserved is the sum over the solver's own points.
    measures.integral = measure_solution(layout, evaluator, Measured::IntegralsOnly).integral;
  }
  return measures;
}

}  // namespace dgcc::runtime
