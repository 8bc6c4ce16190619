#include "dsl/passes/balance.h"
#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/floor.h"
#include "dsl/passes/products.h"
#include "dsl/passes/roles.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

class FloorBalancer : private Entrywise {
 public:
  explicit FloorBalancer(Law& law)
      : Entrywise(law.graph),
        law_(law),
        component_(law.floor->component),
        zero_(graph.constant(0)),
        inside_(side(0, graph.inputs(Input::State, law.components), law.floor->height)),
        outside_(side(1, graph.inputs(Input::Outside, law.components),
                      at_outside(graph, {law.floor->height})[0])),
        normal_flux_(rows_dot_normal(graph, law.flux, law.dim)),
        resting_depth_(choose(
            inside_.is_shore, inside_.depth,
            graph.mul(graph.input(Input::Shore, 2), graph.sub(inside_.level, inside_.height)))) {}

  void run() {
    balance_volume();
    balance_faces();
    balance_viscosity();
    balance_boundaries();
    for (Quantity& sensor : law_.sensors) {
      if (sensor.value == inside_.depth) sensor.value = above_mean_floor();
    }
  }

 private:
  struct Side {
    Nodes state;
    NodeId depth, height, level, is_shore;
  };

  Side side(int number, const Nodes& state, NodeId height) {
    const NodeId is_shore = graph.apply(Op::Less, {zero_, graph.input(Input::Shore, number)});
    return {state, state[component_], height, graph.input(Input::Level, number), is_shore};
  }

  NodeId choose(NodeId condition, NodeId a, NodeId b) {
    return graph.apply(Op::Select, {condition, a, b});
  }
  NodeId larger(NodeId a, NodeId b) { return graph.apply(Op::Max, {a, b}); }
  NodeId smaller(NodeId a, NodeId b) { return graph.apply(Op::Min, {a, b}); }
  Nodes resting(const Nodes& roots, NodeId depth) {
    return at_rest(law_, roots, component_, depth);
  }
  NodeId floor_slope(int axis) { return total_slopes(graph, {inside_.height}, axis, law_.dim)[0]; }

  /// It has the level's shape and the depth's size, whatever heights are measured from.
  NodeId above_mean_floor() {
    const NodeId mean = mean_over_cell(graph, {inside_.height})[0];
    return graph.add(inside_.depth, graph.sub(inside_.height, mean));
  }

  /// The same water, so the other components keep their ratios to the depth.
  Nodes scaled_to(const Side& side, NodeId depth) {
    Nodes state = scaled(side.state, graph.mul(depth, per_depth(side)));
    state[component_] = depth;
    return state;
  }

  NodeId per_depth(const Side& side) {
    const NodeId has_water = graph.apply(Op::Less, {graph.constant(1e-30), side.depth});
    return choose(has_water, graph.div(graph.constant(1), side.depth), zero_);
  }

  /// For a small change, which only what is carried along has to follow.
  Nodes shifted_to(const Side& side, NodeId depth) {
    Nodes state = scaled_to(side, depth);
    for (const int c : active_components(law_)) {
      if (c != component_) state[c] = side.state[c];
    }
    return state;
  }

  /// What is left of a side's depth above the higher of two floors.
  NodeId depth_above(const Side& side, NodeId own_floor, NodeId other_floor) {
    return graph.sub(side.depth, larger(graph.sub(other_floor, own_floor), zero_));
  }

  void balance_volume() {
    WeakForm& weak = law_.weak;
    const Nodes pressure = resting(law_.flux, resting_depth_);
    weak.flux = difference(weak.flux, pressure);
    weak.source = unbalanced_products();
    if (!law_.source.empty()) weak.source = sum(law_.explicit_source(), weak.source);
    for (int i = 0; i < std::ssize(pressure); ++i) {
      NodeId& source = weak.source[i / law_.dim];
      source = graph.sub(source, graph.sparse_mul(pressure[i], widening(law_, i % law_.dim)));
    }
  }

  /// On a shore the two terms cancel in the graph. Their round-off would dwarf a film's own motion.
  Nodes unbalanced_products() {
    const auto less_at_rest = [&](NodeId depth, auto slope_along) {
      Nodes slopes(law_.flux.size(), zero_);
      for (int axis = 0; axis < law_.dim; ++axis)
        slopes[component_ * law_.dim + axis] = slope_along(axis);
      const Nodes products = resting(law_.products, depth);
      return difference(law_.products,
                        substitute(graph, products, {{Input::Gradient, slopes}}, Zeros::Absorb));
    };
    const Nodes on_shore = less_at_rest(inside_.depth, [&](int axis) {
      return graph.input(Input::Gradient, component_ * law_.dim + axis);
    });
    Nodes all =
        less_at_rest(resting_depth_, [&](int axis) { return graph.neg(floor_slope(axis)); });
    for (int c = 0; c < law_.components; ++c)
      all[c] = choose(inside_.is_shore, on_shore[c], all[c]);
    return all;
  }

  /// The flux between two states on one floor, and the push of the step up to it (Audusse, Bouchut,
  /// Bristeau, Klein and Perthame, 2004).
  Nodes across_step(const Nodes& own, const Nodes& other, bool keeps_speed) {
    std::map<NodeId, NodeId> images;
    for (int c = 0; c < law_.components; ++c) {
      images[inside_.state[c]] = own[c];
      images[outside_.state[c]] = other[c];
    }
    if (keeps_speed) images[law_.face_speed] = law_.face_speed;
    Substitution level{
        {Input::FieldGradient, graph.inputs(Input::FieldGradient, law_.dim * coefficient_count())}};
    for (const int field : indices_in(graph, {inside_.height}, Input::Field)) {
      std::fill_n(&level[Input::FieldGradient][field * law_.dim], law_.dim, zero_);
    }
    const Nodes level_path =
        path_integral(graph, substitute(graph, law_.products, level, Zeros::Absorb), law_.dim);
    Nodes flux = difference(law_.riemann, scaled(level_path, graph.constant(0.5)));
    flux.push_back(law_.face_speed);
    flux = replace_nodes(graph, flux, images);
    const Nodes at_step = resting(normal_flux_, own[component_]);
    return sum(flux, difference(surplus(), at_step));
  }

  int coefficient_count() const { return static_cast<int>(law_.medium.coefficients.size()); }

  Nodes surplus() {
    const Nodes own = resting(normal_flux_, inside_.depth);
    return difference(own, resting(normal_flux_, resting_depth_));
  }

  void balance_faces() {
    WeakForm& weak = law_.weak;
    const NodeId own = depth_above(inside_, inside_.height, outside_.height);
    const NodeId other = depth_above(outside_, outside_.height, inside_.height);
    // Most steps are only the polynomials' error, and need no division.
    weak.face = across_step(shifted_to(inside_, own), shifted_to(outside_, other), false);
    const NodeId step = graph.apply(Op::Abs, {graph.sub(outside_.height, inside_.height)});
    const NodeId slight = graph.mul(smaller(inside_.depth, outside_.depth), graph.constant(0.01));
    const NodeId is_step = graph.apply(Op::Less, {slight, step});
    const NodeId has_shore = graph.apply(Op::Or, {inside_.is_shore, outside_.is_shore});
    weak.is_uneven = graph.apply(Op::Or, {has_shore, is_step});

    const auto floor_under = [&](const Side& side) {
      return choose(side.is_shore, graph.sub(side.level, side.depth), side.height);
    };
    const NodeId is_boundary = graph.apply(Op::Less, {graph.input(Input::Shore, 1), zero_});
    const NodeId own_floor = floor_under(inside_);
    const NodeId other_floor = choose(is_boundary, own_floor, floor_under(outside_));
    const Nodes own_part =
        scaled_to(inside_, larger(depth_above(inside_, own_floor, other_floor), zero_));
    const Nodes other_part =
        scaled_to(outside_, larger(depth_above(outside_, other_floor, own_floor), zero_));
    weak.uneven_face = across_step(own_part, other_part, true);

    if (weak.interface.empty()) return;
    weak.interface = difference(weak.interface, resting(normal_flux_, resting_depth_));
    // The waves are linearised, which needs depths that are alike and cover the step.
    const NodeId cover = graph.div(smaller(own, other), larger(inside_.depth, outside_.depth));
    const NodeId share = graph.sub(graph.mul(cover, graph.constant(10)), graph.constant(1));
    weak.interface.back() = choose(has_shore, zero_, smaller(weak.interface.back(), share));
  }

  /// In a cell that is covered it acts on the level, and moves all that is in the water with it;
  /// unless the program has seen to that itself.
  void balance_viscosity() {
    if (graph.depends_on(law_.viscous, Input::FieldGradient)) return;
    Nodes slopes = graph.inputs(Input::Gradient, law_.components * law_.dim);
    const Nodes content = scaled_to(inside_, graph.input(Input::Shore, 2));
    for (int i = 0; i < std::ssize(slopes); ++i) {
      slopes[i] = graph.add(slopes[i], graph.mul(content[i / law_.dim], floor_slope(i % law_.dim)));
    }
    law_.viscous = substitute(graph, law_.viscous, {{Input::Gradient, slopes}});
    const NodeId own = larger(depth_above(inside_, inside_.height, outside_.height), zero_);
    const NodeId other = larger(depth_above(outside_, outside_.height, inside_.height), zero_);
    law_.penalty = substitute(
        graph, law_.penalty,
        {{Input::State, scaled_to(inside_, own)}, {Input::Outside, scaled_to(outside_, other)}});
  }

  /// A shore's depth lies on the floor that its level leaves, so a condition is shown that one.
  Nodes fields_under_shore() {
    Nodes fields = graph.inputs(Input::Field, coefficient_count());
    const int field = indices_in(graph, {inside_.height}, Input::Field)[0];
    const NodeId factor = differentiate(graph, {inside_.height}, Input::Field, field)[0];
    const NodeId rise = graph.sub(graph.sub(inside_.level, inside_.depth), inside_.height);
    fields[field] =
        graph.add(fields[field], choose(inside_.is_shore, graph.div(rise, factor), zero_));
    return fields;
  }

  /// The cell's mean, with its level and not its depth where the cell is covered.
  Nodes mean_at_face(const Side& mean) {
    const NodeId rise = graph.sub(inside_.height, mean_over_cell(graph, {inside_.height})[0]);
    const NodeId depth = graph.sub(mean.depth, graph.mul(rise, graph.input(Input::Shore, 2)));
    return scaled_to(mean, choose(inside_.is_shore, inside_.depth, larger(depth, zero_)));
  }

  /// A condition that gives the depth, and takes the velocity from inside, feeds any ripple on a
  /// current that enters. So it is shown the cell's mean velocity, fully from a Froude number of
  /// 0.05.
  Nodes steadied(const Side& mean) {
    const NodeId most = graph.mul(graph.mul(inside_.depth, law_.wavespeed), graph.constant(-0.05));
    const NodeId enters = graph.apply(Op::Less, {normal_flux_[component_], zero_});
    const NodeId share = smaller(graph.div(normal_flux_[component_], most), graph.constant(1));
    const Nodes change = difference(scaled_to(mean, inside_.depth), inside_.state);
    return sum(inside_.state, scaled(change, choose(enters, share, zero_)));
  }

  void balance_boundaries() {
    const Nodes means = graph.inputs(Input::Mean, law_.components);
    const Side mean{means, means[component_]};
    for (Boundary& boundary : law_.boundaries) {
      Substitution shown{{Input::Field, fields_under_shore()}, {Input::Mean, mean_at_face(mean)}};
      if (!graph.depends_on({boundary.outside[component_]}, Input::State)) {
        shown[Input::State] = steadied(mean);
      }
      boundary.outside = substitute(graph, boundary.outside, shown);
    }
  }

  Law& law_;
  int component_;
  NodeId zero_;
  Side inside_;
  Side outside_;
  Nodes normal_flux_;
  NodeId
      resting_depth_;  ///< Of the state at rest whose terms this cell takes off. A sheet has none.
};

}  // namespace

void balance_floor(Law& law) { FloorBalancer(law).run(); }

}  // namespace dgcc::dsl
