#include "runtime/solver/failures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/mesh/lattice.h"
#include "runtime/parallel/messages.h"
#include "runtime/solver/geometry.h"
#include "runtime/solver/nodal_values.h"

namespace dgcc::runtime {
namespace {

using kernels::Failure;

/// The worst thing that a rank found.
struct Finding {
  double weight = -1;
  int quantity = 0;
  int condition = 0;
  Point position{};
};

Finding worst_of_all_ranks(const SolverParts& parts, const Finding& own) {
  Finding worst;
  for (const Finding& other : gather_each(*parts.communicator, own)) {
    if (other.weight > worst.weight) worst = other;
  }
  return worst;
}

bool is_about_data(Failure::Kind kind) {
  return kind == Failure::NegativeData || kind == Failure::DataNotFinite;
}

Finding locate(const CellLayout& layout, const Readings& readings, bool is_initial) {
  const SolverParts& parts = layout.parts;
  Finding finding;
  if (readings.local_failure != 0) {
    const Failure failure = Failure::from(readings.local_failure);
    const int cell = layout.cell_in_slot[failure.slot];
    const Element& element = parts.plan.elements[layout.place(cell).element].element;
    Point reference = reference_centre(element.kind.shape);
    if (is_about_data(failure.kind) && is_initial) {
      reference =
          initial_rule(parts.plan.elements[layout.place(cell).element]).points[failure.point];
    } else if (is_about_data(failure.kind)) {
      const int face = failure.point / element.face.size();
      reference = element.rule_on_face(face).points[failure.point % element.face.size()];
      finding.condition = parts.mesh->link(cell, face).condition;
    }
    finding.weight = Failure::precedence(readings.local_failure);
    finding.quantity = failure.quantity;
    finding.position = position_of(*parts.mesh, {cell, reference});
  }
  return worst_of_all_ranks(parts, finding);
}

/// Such as `p is negative or undefined at x = 0.5`.
std::string complaint(const SolverParts& parts, Failure::Kind kind, const Finding& finding) {
  const bool is_sign = kind == Failure::NegativeData || kind == Failure::NegativeMean;
  return fmt::format(
      "{} is {} {} {}",
      (is_sign ? parts.law.positive_names : parts.law.state_columns)[finding.quantity],
      is_sign ? "negative or undefined" : "not finite", is_about_data(kind) ? "at" : "near",
      describe_position(finding.position, parts.mesh->dim));
}

const char* data_remedy(Failure::Kind kind) {
  return kind == Failure::DataNotFinite || kind == Failure::NotFinite
             ? "look for a division by zero, or a root or logarithm of a negative number"
             : "the quantities named in 'positive' must be zero or more";
}

const char* precision_remedy(const SolverParts& parts) {
  return parts.plan.precision == Precision::Single
             ? "; or single precision cannot hold these values, so try double precision"
             : "";
}

}  // namespace

std::string describe_position(const Point& position, int dim) {
  if (dim == 1) return fmt::format("x = {:.6g}", position[0]);
  if (dim == 2) return fmt::format("(x, y) = ({:.6g}, {:.6g})", position[0], position[1]);
  return fmt::format("(x, y, z) = ({:.6g}, {:.6g}, {:.6g})", position[0], position[1], position[2]);
}

void throw_bad_initial_data(const CellLayout& layout, const Readings& readings) {
  const SolverParts& parts = layout.parts;
  throw InputError(parts.law.initial_place,
                   fmt::format("in the initial data, {}; {}{}",
                               complaint(parts, readings.failure, locate(layout, readings, true)),
                               data_remedy(readings.failure), precision_remedy(parts)));
}

void throw_failure(const CellLayout& layout, const Readings& readings, double t) {
  const SolverParts& parts = layout.parts;
  const Finding finding = locate(layout, readings, false);
  const std::string what = complaint(parts, readings.failure, finding);
  if (is_about_data(readings.failure)) {
    throw InputError(parts.law.boundary_places[finding.condition],
                     fmt::format("in the boundary data at t = {:.6g}, {}; {}{}", t, what,
                                 data_remedy(readings.failure), precision_remedy(parts)));
  }
  throw SolutionError(fmt::format(
      "the solution failed at t = {:.6g}: {}, however short the step; {}{}", t, what,
      readings.failure == Failure::NotFinite
          ? "look for a division by zero or a negative root in the law, and name what must stay "
            "above zero in a 'positive' statement"
          : "check that the law's fluxes and sources can keep it above zero",
      precision_remedy(parts)));
}

void throw_unsolved(const CellLayout& layout, const Readings& readings, DeviceAddress state,
                    double t) {
  const SolverParts& parts = layout.parts;
  const auto nodes_in = [&](int cell) -> const std::vector<Point>& {
    return parts.plan.elements[layout.place(cell).element].element.basis.nodes();
  };
  const std::vector<std::string>& names = parts.law.state_columns;
  std::string own;
  const Failure failure = Failure::from(readings.local_failure);
  if (failure.kind == Failure::Unsolved) {
    const int cell = layout.cell_in_slot[failure.slot];
    std::size_t node = failure.point;
    for (std::size_t i = 0; layout.owned[i] != cell; ++i) node += nodes_in(layout.owned[i]).size();
    const std::vector<double> values = download_field(layout, state);
    const Point position = position_of(*parts.mesh, {cell, nodes_in(cell)[failure.point]});
    own = fmt::format("the implicit source of {} has no solution at {}, where ",
                      names[failure.quantity], describe_position(position, parts.mesh->dim));
    for (std::size_t c = 0; c < names.size(); ++c)
      own += fmt::format("{} = {:.6g}, ", names[c], values[node * names.size() + c]);
  }
  std::string what;
  for (const auto& bytes : parts.communicator->all_gather(std::as_bytes(std::span(own)))) {
    if (what.empty()) what.assign(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  }
  throw SolutionError(fmt::format(
      "the solution failed at t = {:.6g}: {}however short the step; look for a runaway, a division "
      "by zero or a negative root there, and smooth any jump in the source, as tanh(u / 1e-6) does "
      "sign(u){}",
      t, what, precision_remedy(parts)));
}

void throw_collapse(const CellLayout& layout, const Scales& scales, DeviceAddress rate, double t,
                    double dt) {
  const SolverParts& parts = layout.parts;
  const std::vector<double> rates = download_field(layout, rate);
  Finding fastest;
  CellPoint place;
  std::size_t next = 0;
  for (const int cell : layout.owned) {
    for (const Point& node :
         parts.plan.elements[layout.place(cell).element].element.basis.nodes()) {
      for (int c = 0; c < parts.components(); ++c) {
        const double change = std::abs(rates[next++]);
        const double weight = scales.sizes[c] > 0 ? change / scales.sizes[c] : 0;
        if (!(weight > fastest.weight)) continue;
        fastest = {weight, c};
        place = {cell, node};
      }
    }
  }
  if (fastest.weight >= 0) fastest.position = position_of(*parts.mesh, place);
  fastest = worst_of_all_ranks(parts, fastest);
  throw SolutionError(fmt::format(
      "the solution failed at t = {:.6g}: the time step collapsed to {:.3g}, and {} changes "
      "fastest near {}; the solution may blow up there, or the wave speed may be wrong{}",
      t, dt, parts.law.state_columns[fastest.quantity],
      describe_position(fastest.position, parts.mesh->dim), precision_remedy(parts)));
}

}  // namespace dgcc::runtime
