#include "dsl/passes/balance.h"
#include "dsl/passes/contract.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/floor.h"
#include "dsl/passes/products.h"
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
        resting_depth_(
            choose(inside_.is_shore, inside_.depth, graph.sub(inside_.level, inside_.height))) {}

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

  Nodes with_depth(Nodes state, NodeId depth) const {
    state[component_] = depth;
    return state;
  }

  /// The same water, so the other components keep their ratios to the depth.
  Nodes scaled_to(const Side& side, NodeId depth) {
    const NodeId has_water = graph.apply(Op::Less, {zero_, side.depth});
    return with_depth(scaled(side.state, choose(has_water, graph.div(depth, side.depth), zero_)),
                      depth);
  }

  /// What is left of a side's depth above the higher of two floors.
  NodeId depth_above(const Side& side, NodeId own_floor, NodeId other_floor) {
    return graph.sub(side.depth, larger(graph.sub(other_floor, own_floor), zero_));
  }

  void balance_volume() {
    WeakForm& weak = law_.weak;
    const Nodes pressure = resting(law_.flux, resting_depth_);
    weak.flux = difference(weak.flux, pressure);
    for (int i = 0; i < std::ssize(pressure); ++i) {
      NodeId& source = weak.source[i / law_.dim];
      source = graph.sub(source, graph.sparse_mul(pressure[i], widening(law_, i % law_.dim)));
    }
    Nodes slopes(law_.flux.size(), zero_);
    for (int axis = 0; axis < law_.dim; ++axis) {
      const int entry = component_ * law_.dim + axis;
      slopes[entry] = choose(inside_.is_shore, graph.input(Input::Gradient, entry),
                             graph.neg(floor_slope(axis)));
    }
    const Nodes products = resting(law_.products, resting_depth_);
    weak.source = difference(
        weak.source, substitute(graph, products, {{Input::Gradient, slopes}}, Zeros::Absorb));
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
    weak.face =
        across_step(with_depth(inside_.state, own), with_depth(outside_.state, other), false);
    const NodeId step = graph.apply(Op::Abs, {graph.sub(outside_.height, inside_.height)});
    const NodeId slight = graph.mul(smaller(inside_.depth, outside_.depth), graph.constant(0.01));
    const NodeId is_step = graph.apply(Op::Less, {slight, step});
    const NodeId has_shore = graph.apply(Op::Or, {inside_.is_shore, outside_.is_shore});
    weak.is_uneven = graph.apply(Op::Or, {has_shore, is_step});

    const auto floor_under = [&](const Side& side) {
      return choose(side.is_shore, graph.sub(side.level, side.depth), side.height);
    };
    const NodeId own_floor = floor_under(inside_);
    const NodeId other_floor = floor_under(outside_);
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

  /// It acts on the level, unless the program has seen to that itself.
  void balance_viscosity() {
    if (graph.depends_on(law_.viscous, Input::FieldGradient)) return;
    Nodes slopes = graph.inputs(Input::Gradient, law_.components * law_.dim);
    for (int axis = 0; axis < law_.dim; ++axis) {
      NodeId& slope = slopes[component_ * law_.dim + axis];
      slope = graph.add(slope, floor_slope(axis));
    }
    law_.viscous = substitute(graph, law_.viscous, {{Input::Gradient, slopes}});
    const NodeId own = larger(depth_above(inside_, inside_.height, outside_.height), zero_);
    const NodeId other = larger(depth_above(outside_, outside_.height, inside_.height), zero_);
    law_.penalty = substitute(graph, law_.penalty,
                              {{Input::State, with_depth(inside_.state, own)},
                               {Input::Outside, with_depth(outside_.state, other)}});
  }

  /// The outside lies on the true floor, so a condition is shown the depth that the level gives.
  void balance_boundaries() {
    const NodeId pool = larger(graph.sub(inside_.level, inside_.height), zero_);
    Nodes state = scaled_to(inside_, pool);
    for (int c = 0; c < law_.components; ++c) {
      state[c] = choose(inside_.is_shore, state[c], inside_.state[c]);
    }
    const Nodes mean = graph.inputs(Input::Mean, law_.components);
    const NodeId rise = graph.sub(inside_.height, mean_over_cell(graph, {inside_.height})[0]);
    const NodeId depth =
        choose(inside_.is_shore, pool, larger(graph.sub(mean[component_], rise), zero_));
    const Substitution shown{{Input::State, state},
                             {Input::Mean, scaled_to({mean, mean[component_]}, depth)}};
    for (Boundary& boundary : law_.boundaries) {
      boundary.outside = substitute(graph, boundary.outside, shown);
    }
  }

  Law& law_;
  int component_;
  NodeId zero_;
  Side inside_;
  Side outside_;
  Nodes normal_flux_;
  NodeId resting_depth_;  ///< Of the state at rest whose terms this cell takes off.
};

}  // namespace

void balance_floor(Law& law) { FloorBalancer(law).run(); }

}  // namespace dgcc::dsl
