#include "dsl/units/choose_units.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "dsl/evaluate.h"
#include "dsl/passes/roles.h"
#include "dsl/units/scaled.h"

namespace dgcc::dsl {
namespace {

/// A state may be this much larger or smaller than was expected. Its cube is still far from the
/// ends of the range.
constexpr double most_excess = 0x1p16;
constexpr double least_share = 0x1p-24;
/// No unit is smaller than this share of the data, which must stay finite in it.
constexpr double least_share_of_data = 0x1p-100;
/// Diffusion is taken to cross the mesh at most so often in a run.
constexpr double most_crossings = 0x1p8;

/// The origin is the mesh's point nearest to the user's, so that no position is held less exactly
/// than before, and a side at 0 stays exactly there.
void place_mesh(const Domain& domain, int dim, ChosenUnits& chosen) {
  for (int axis = 0; axis < dim; ++axis) {
    const double origin = std::clamp(0.0, domain.low[axis], domain.high[axis]);
    chosen.units.origin[axis] = origin;
    chosen.magnitudes.reach[axis] = std::max(domain.high[axis] - origin, origin - domain.low[axis]);
  }
  chosen.units.length = nearest_unit(std::ranges::max(chosen.magnitudes.reach));
}

/// Nothing tells the size of a `cpp` function's result, or which part of a table is used, but
/// trying it. A quotient of positions is largest where its divisor is not, and an exponential may
/// stay far below 1.
bool needs_observing(const Graph& graph, NodeId id) {
  const Node& node = graph[id];
  constexpr Inputs place = bit(Input::Position) | bit(Input::Field);
  const Inputs inputs = graph.inputs_of({id}) & ~bit(Input::Param);
  if (node.op == Op::Exp) return inputs != 0 && (inputs & ~place) == 0;
  if (reads_table(node.op)) return !graph.depends_on({id}, Input::Time);
  if (node.op != Op::Div) return node.op == Op::Call;
  constexpr Inputs solution = bit(Input::State) | bit(Input::Gradient) | bit(Input::Statistic);
  return (inputs & solution) == 0 && (graph.inputs_of({node.operands[1]}) & place) != 0;
}

void measure_fields(const Law& law, const Domain& domain, ChosenUnits& chosen) {
  for (const Coefficient& coefficient : law.medium.coefficients) {
    const Evaluator formula(law, {coefficient.value});
    double size = 0;
    for (const auto& position : domain.points) {
      const double value = std::abs(formula({.position = position})[0]);
      if (std::isfinite(value)) size = std::max(size, value);
    }
    // The tail of a narrow bump that lies between the points tells nothing.
    chosen.magnitudes.fields.push_back(size < 1e-30 ? 0 : size);
    chosen.units.fields.push_back(nearest_unit(chosen.magnitudes.fields.back()));
  }
}

std::unordered_map<NodeId, double> observe(const Law& law, const Domain& domain) {
  std::vector<NodeId> roots = law.initial;
  if (!law.initial.empty()) {
    const std::vector<NodeId> measured = law.measuring.point_values();
    for (const auto* more : {&law.flux, &law.source, &law.products, &law.diffusion.flux,
                             &law.diffusion.carriers, &law.output_values, &measured}) {
      roots.insert(roots.end(), more->begin(), more->end());
    }
    roots.push_back(law.wavespeed);
    for (const Quantity& quantity : law.positive) roots.push_back(quantity.value);
  }
  std::vector<NodeId> nodes = law.graph.dependents(roots, ~bit(Input::Param));
  std::erase_if(nodes, [&](NodeId id) { return !needs_observing(law.graph, id); });
  if (nodes.empty()) return {};

  std::vector<double> most(nodes.size());
  std::vector<double> least(nodes.size(), std::numeric_limits<double>::infinity());
  const Evaluator initial(law, law.initial);
  const Evaluator values(law, nodes);
  PointValues point{.gradient = std::vector<double>(law.components * law.dim),
                    .normal = {1},
                    .statistics = std::vector<double>(law.measuring.statistics.size())};
  for (const auto& position : domain.points) {
    point.position = position;
    point.state = initial(point);
    const std::vector<double> found = values(point);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!std::isfinite(found[i]) || found[i] == 0) continue;
      most[i] = std::max(most[i], std::abs(found[i]));
      least[i] = std::min(least[i], std::abs(found[i]));
    }
  }
  std::unordered_map<NodeId, double> observed;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    // The tail of a narrow pulse that lies between the points.
    const bool is_tail = most[i] < 1e-6 && least[i] < 1e-30 * most[i];
    observed[nodes[i]] = is_tail ? 0 : most[i];
    if (law.graph[nodes[i]].op != Op::Exp) continue;
    const bool stays_small = most[i] < 1e-6 && most[i] > 1e-30 && least[i] > 1e-12 * most[i];
    observed[nodes[i]] = stays_small ? most[i] : 1;
  }
  return observed;
}

class UnitChooser {
 public:
  UnitChooser(const Law& law, const Domain& domain) : law_(law), end_(domain.end) {
    place_mesh(domain, law.dim, chosen_);
    measure_fields(law, domain, chosen_);
    Magnitudes& magnitudes = chosen_.magnitudes;
    magnitudes.observed = observe(law, domain);
    magnitudes.state.assign(law.components, 0);
    magnitudes.leaders.resize(law.components);
    std::iota(magnitudes.leaders.begin(), magnitudes.leaders.end(), 0);
    chosen_.units.state.assign(law.components, 1);
    estimate();
    for (int c = 0; c < law.components; ++c) initial_.push_back(size_in(law.initial, c));
  }

  ChosenUnits choose(std::span<const double> held, std::span<const int> given_leaders) {
    spread(initial_);
    const std::vector<int> leaders =
        given_leaders.empty() ? find_leaders()
                              : std::vector<int>(given_leaders.begin(), given_leaders.end());
    const std::vector<double> expected = shared(chosen_.magnitudes.state, leaders);
    std::vector<double> found =
        held.empty() ? expected : shared({held.begin(), held.end()}, leaders);
    bool is_misled = false;
    for (int c = 0; c < law_.components; ++c) {
      if (!std::isfinite(found[c])) found[c] = expected[c];
      if (found[c] == 0) continue;
      is_misled |= found[c] > most_excess * expected[c] || found[c] < least_share * expected[c];
      found[c] = std::max(found[c], least_share_of_data * initial_[c]);
    }
    if (is_misled) spread(found);

    std::vector<double> units = chosen_.magnitudes.state;
    for (int c = 0; c < law_.components; ++c) {
      // A source may be far below its estimate, as a reaction is in the cold, so it gives no size.
      const double fed = size_in(law_.source, c) * chosen_.magnitudes.duration;
      if (expected[c] > 0) continue;
      const double bound = units[c] > 0 ? 0x1p12 * units[c] : fed;
      units[c] = std::max(units[c], std::clamp(bound, least_share_of_data * fed, fed));
    }
    std::ranges::transform(shared(units, leaders), chosen_.units.state.begin(), nearest_unit);
    chosen_.magnitudes.state = shared(chosen_.magnitudes.state, leaders);
    chosen_.magnitudes.leaders = leaders;
    for (const double size : chosen_.magnitudes.state)
      chosen_.largest.push_back(most_excess * size);
    return chosen_;
  }

 private:
  void estimate() { sizes_ = estimate_sizes(law_, chosen_.units, chosen_.magnitudes); }

  /// Of a component's entries among some roots.
  double size_in(const std::vector<NodeId>& roots, int component) const {
    const std::size_t entries = roots.size() / law_.components;
    double size = 0;
    for (std::size_t i = 0; i < entries; ++i) {
      size = std::max(size, sizes_[roots[component * entries + i]]);
    }
    return size;
  }

  /// Raises the state's sizes from these to what boundaries and fluxes will bring.
  void spread(const std::vector<double>& start) {
    Magnitudes& magnitudes = chosen_.magnitudes;
    magnitudes.state = start;
    magnitudes.duration = 0;
    bool has_changed = true;
    for (int round = 0; round < 8 && has_changed; ++round) {
      estimate();
      const double waves = sizes_[law_.wavespeed];
      const std::vector<double> diffusive = diffusive_speeds();
      const double fastest = std::max(waves, fastest_diffusion(diffusive));
      // An estimate may be far too high, as Arrhenius's law is in the cold.
      const double most = end_ > 0 ? most_crossings * chosen_.units.length / end_ : fastest;
      const double speed = std::max(waves, std::min(fastest, most));
      has_changed = set_time(speed);
      for (int c = 0; c < law_.components; ++c) {
        double size = speed > 0 ? size_in(law_.flux, c) / speed : 0;
        if (speed > 0)
          size = std::max(size, size_in(law_.products, c) * chosen_.units.length / speed);
        size = std::max(size, size_by_diffusion(c, std::max(waves, diffusive[c]), fastest));
        for (const Boundary& boundary : law_.boundaries) {
          size = std::max(size, size_in(boundary.outside, c));
        }
        if (!std::isfinite(size) || size <= 0x1p8 * magnitudes.state[c]) continue;
        magnitudes.state[c] = size;
        has_changed = true;
      }
    }
  }

  /// [component]: its diffusivity over the mesh's length, or 0.
  std::vector<double> diffusive_speeds() const {
    std::vector<double> speeds(law_.components);
    if (!law_.diffusion.is_present()) return speeds;
    Magnitudes assumed = chosen_.magnitudes;
    std::ranges::replace(assumed.state, 0.0, 1.0);
    const std::vector<double> sizes = estimate_sizes(law_, chosen_.units, assumed);
    for (int c = 0; c < law_.components; ++c) {
      for (const NodeId flux : diffusion_of(law_, c)) {
        const double speed = sizes[flux] / assumed.state[c];
        if (std::isfinite(speed)) speeds[c] = std::max(speeds[c], speed);
      }
    }
    return speeds;
  }

  /// The fastest of those. A component that has no size yet tells least, as others may drive it.
  double fastest_diffusion(const std::vector<double>& speeds) const {
    double fastest = 0;
    for (int c = 0; c < law_.components; ++c) {
      if (chosen_.magnitudes.state[c] > 0) fastest = std::max(fastest, speeds[c]);
    }
    return fastest > 0 ? fastest : std::ranges::max(speeds);
  }

  /// The size that diffusion gives a component, from a boundary or from other components.
  double size_by_diffusion(int c, double own_speed, double fastest) const {
    double size = 0;
    if (own_speed == 0) return size;
    for (const Boundary& boundary : law_.boundaries) {
      size = std::max(size, size_in(boundary.inflow, c) / own_speed);
    }
    if (chosen_.magnitudes.state[c] > 0) return size;
    return std::max(size, size_in(law_.diffusion.flux, c) / fastest);
  }

  /// The time that a wave or diffusion takes to cross the mesh, unless the run is far shorter.
  /// Returns whether the duration has changed.
  bool set_time(double speed) {
    const double crossing = speed > 0 ? chosen_.units.length / speed : end_ > 0 ? end_ : 1;
    const double end = end_ > 0 ? end_ : crossing;
    chosen_.units.time = nearest_unit(std::min(crossing, 0x1p20 * end));
    const double duration = std::min(crossing, end);
    return std::exchange(chosen_.magnitudes.duration, duration) != duration;
  }

  /// A vector's entries share a unit, unless they are so unlike that it must be a mere list.
  std::vector<int> find_leaders() const {
    std::vector<int> leaders;
    for (const Field& field : law_.state) {
      const int first = static_cast<int>(leaders.size());
      const auto sizes = std::span(chosen_.magnitudes.state).subspan(first, field.columns.size());
      const double largest = std::ranges::max(sizes);
      const bool are_alike = std::ranges::all_of(
          sizes, [&](double size) { return size == 0 || size >= 0x1p-20 * largest; });
      for (int i = 0; i < std::ssize(sizes); ++i) leaders.push_back(are_alike ? first : first + i);
    }
    return leaders;
  }

  static std::vector<double> shared(std::vector<double> sizes, const std::vector<int>& leaders) {
    for (std::size_t c = 0; c < sizes.size(); ++c) {
      sizes[leaders[c]] = std::max(sizes[leaders[c]], sizes[c]);
    }
    for (std::size_t c = 0; c < sizes.size(); ++c) sizes[c] = sizes[leaders[c]];
    return sizes;
  }

  const Law& law_;
  double end_;
  ChosenUnits chosen_;
  std::vector<double> initial_;  ///< [component]
  std::vector<double> sizes_;    ///< [node], at the last estimate.
};

}  // namespace

ChosenUnits choose_units(const Law& law, const Domain& domain, std::span<const double> held,
                         std::span<const int> leaders) {
  return UnitChooser(law, domain).choose(held, leaders);
}

}  // namespace dgcc::dsl
