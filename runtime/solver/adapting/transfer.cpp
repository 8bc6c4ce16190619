#include "runtime/solver/adapting/transfer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "templates/shared/tallies.h"

namespace dgcc::runtime {
namespace {

std::span<const double> take(std::span<const double>& values, std::size_t count) {
  if (values.empty()) return {};
  return std::exchange(values, values.subspan(count)).first(count);
}

void append(std::vector<double>& all, std::span<const double> values) {
  all.insert(all.end(), values.begin(), values.end());
}

}  // namespace

double still_share(Precision precision) { return precision == Precision::Double ? 1e-10 : 3e-5; }

CellTransfer::CellTransfer(const SolverParts& parts, CoefficientFitter* fitter)
    : parts_(parts),
      fitter_(fitter && !fitter->source().resting.empty() ? fitter : nullptr),
      components_(parts.components()),
      volumes_(parts, parts.controls.weight) {
  if (!parts.law.medium.has_floor) return;
  for (const ElementPlan& plan : parts.plan.elements) basin_tables_.emplace_back(plan.element);
}

int CellTransfer::element_of(const Leaf& leaf) const {
  return parts_.plan.index_of(parts_.coarse_mesh->cells[leaf.root]);
}

Arrival CellTransfer::operator()(const Cargo& cargo) {
  Arrival arrival;
  arrival.state.reserve(cargo.state.size() + cargo.state.size() / 4);
  const std::size_t width = parts_.law.measuring.statistics.size() * kernels::Kept::entries;
  std::span<const double> states = cargo.state;
  std::span<const double> statistics = cargo.statistics;
  for (Items rest = cargo.items; !rest.empty();) {
    const Leaf leaf = rest[0].leaf;
    const int target = rest[0].target;
    const int children = child_count(parts_.coarse_mesh->cells[leaf.root].shape);
    const Items from = rest.first(target < leaf.level ? children : 1);
    rest = rest.subspan(from.size());
    const std::size_t nodes = from.size() * nodes_of(parts_, leaf);
    const std::span<const double> state = take(states, nodes * components_);
    const std::span<const double> kept = take(statistics, nodes * width);
    if (target == leaf.level) {
      arrival.leaves.push_back(leaf);
      append(arrival.state, state);
      append(arrival.statistics, kept);
      continue;
    }
    const std::size_t first = arrival.leaves.size();
    if (target < leaf.level) {
      arrival.leaves.push_back(leaf.parent());
    } else {
      for (int k = 0; k < children; ++k) arrival.leaves.push_back(leaf.child(k));
      arrival.new_families.push_back({leaf, arrival.state.size()});
    }
    const std::span<const Leaf> to = std::span(arrival.leaves).subspan(first);
    if (!state.empty()) append(arrival.state, carry_state(from, to, state, arrival.lost_volume));
    if (!kept.empty()) append(arrival.statistics, carry_statistics(from, to, kept));
  }
  return arrival;
}

CellTransfer::Values CellTransfer::mapped(Items from, std::span<const double> values) {
  const Leaf parent = from.size() == 1 ? from[0].leaf : from[0].leaf.parent();
  const Halving& cut = forest().halving_of(forest().node(parent));
  std::optional<Prolongation>& known = prolongations_.at(cut.number);
  if (!known) known.emplace(parts_.plan.elements[element_of(parent)].element, cut);
  return from.size() == 1 ? known->to_children(values) : known->to_parent(values);
}

/// An average keeps its integral. A maximum gets no new extreme, as that would stay in it.
CellTransfer::Values CellTransfer::carry_statistics(Items from, std::span<const Leaf> to,
                                                    std::span<const double> values) {
  const std::size_t width = values.size() / (from.size() * nodes_of(parts_, from[0].leaf));
  const Values before = integrals(leaves_of(from), values, width);
  Values carried = mapped(from, values);
  const Values after = integrals(to, carried, width);
  for (std::size_t column = 0; column < width; ++column) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (std::size_t i = column; i < values.size(); i += width) {
      low = std::min(low, values[i]);
      high = std::max(high, values[i]);
    }
    const bool is_average = parts_.law.measuring.are_averages[column / kernels::Kept::entries];
    const double missing = (before[column] - after[column]) / after.back();
    for (std::size_t i = column; i < carried.size(); i += width)
      carried[i] = is_average ? carried[i] + missing : std::min(std::max(carried[i], low), high);
  }
  return carried;
}

CellTransfer::Values CellTransfer::carry_state(Items from, std::span<const Leaf> to,
                                               std::span<const double> values,
                                               double& lost_volume) {
  const std::vector<Leaf> old = leaves_of(from);
  // A sheet's depth is smoother than its level.
  const bool follows_rest =
      fitter_ && std::ranges::none_of(from, [](const auto& item) { return item.water.is_sheet; });
  const bool has_level = follows_rest && parts_.law.medium.has_floor;
  if (has_level && !are_covered(old, values)) return pooled(from, to, values, lost_volume);
  Values departure(values.begin(), values.end());
  if (follows_rest) add_rest(old, -1, departure);
  Values carried = mapped(from, departure);
  if (!parts_.plan.elements[element_of(to[0])].sizes.affine) {
    const Values before = integrals(old, departure);
    const Values after = integrals(to, carried);
    // With a weight the two volumes may differ by the quadrature's error, and then rest wins.
    const double volume = follows_rest ? before.back() : after.back();
    for (std::size_t i = 0; i < carried.size(); ++i)
      carried[i] += before[i % components_] / volume - after[i % components_] / after.back();
  }
  if (follows_rest) add_rest(to, 1, carried);
  if (has_level && !are_covered(to, carried)) return pooled(from, to, values, lost_volume);
  return carried;
}

CellTransfer::Values CellTransfer::integrals(std::span<const Leaf> leaves,
                                             std::span<const double> state, std::size_t width) {
  Values sums(width + 1);
  const double* value = state.data();
  for (const Leaf& leaf : leaves) {
    for (const double volume : volumes_(forest().placed(leaf))) {
      for (std::size_t c = 0; c < width; ++c) sums[c] += volume * *value++;
      sums.back() += volume;
    }
  }
  return sums;
}

void CellTransfer::add_rest(std::span<const Leaf> leaves, double factor, std::span<double> state) {
  const std::vector<double>& slopes = fitter_->source().resting;
  for (const Leaf& leaf : leaves) {
    const std::vector<Fit>& fits = fitter_->fits(leaf);
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      const std::vector<double>& nodes = fits[i % fits.size()].nodes;
      for (std::size_t node = 0; node < nodes.size() && slopes[i] != 0; ++node)
        state[node * components_ + i / fits.size()] += factor * slopes[i] * nodes[node];
    }
    state = state.subspan(nodes_of(parts_, leaf) * components_);
  }
}

void CellTransfer::lift(std::span<const Leaf> leaves, std::span<double> state) {
  const std::vector<double>& slopes = fitter_->source().resting;
  for (const Leaf& leaf : leaves) {
    const std::vector<Fit>& fits = fitter_->fits(leaf);
    const std::size_t count = nodes_of(parts_, leaf) * components_;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      for (std::size_t at = i / fits.size(); at < count; at += components_)
        state[at] += slopes[i] * fits[i % fits.size()].lift;
    }
    state = state.subspan(count);
  }
}

bool CellTransfer::flatten_around(const Leaf& leaf, Arrival& arrival) {
  if (leaf.level == 0) return false;
  auto& families = arrival.new_families;
  const auto family = std::ranges::find(families, leaf.parent(), &Arrival::Family::parent);
  if (family == families.end()) return false;
  const std::size_t children = child_count(parts_.coarse_mesh->cells[leaf.root].shape);
  const std::span<double> values =
      std::span(arrival.state)
          .subspan(family->first_value, children * nodes_of(parts_, leaf) * components_);
  const Values sums =
      integrals({std::ranges::lower_bound(arrival.leaves, family->parent), children}, values);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = sums[i % components_] / sums.back();
  families.erase(family);
  return true;
}

}  // namespace dgcc::runtime
