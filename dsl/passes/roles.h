#pragma once

#include <vector>

#include "dsl/law.h"

// The parts that a law's components play, as far as its graph proves them.

namespace dgcc::dsl {

/// The state's components whose values or slopes `roots` read, rising.
std::vector<int> components_in(const Law& law, const std::vector<NodeId>& roots);

/// One component's flux along each axis, and then any products in its source.
std::vector<NodeId> flux_of(const Law& law, int component);

/// One component's diffusive flux along each axis; empty where the law has none.
std::vector<NodeId> diffusion_of(const Law& law, int component);
bool diffuses(const Law& law, int component);

/// Whether what stands under a diffusion's `grad` is differentiated itself. The chain rule would
/// miss a jump of the material, or a kink that lies between two points, as at a melting front.
bool stays_whole(const Graph& graph, NodeId subject);

/// Whether a flux or a product reads the state.
bool has_waves(const Law& law);

/// The components that are not passive. A passive one is merely carried along, as a dye is: the
/// rest do not read it, and its flux is linear in it, so it makes no shocks of its own. Never
/// empty.
std::vector<int> active_components(const Law& law);

/// For each component, whether it is passive, or a species, which the flow goes on without.
/// Never true of all.
std::vector<bool> minor_components(Law law);

/// Whether the flux and the diffusion are linear in the state, passive components aside. Only data
/// make jumps then. A velocity that may jump inside a cell makes them too, so its law does not
/// count.
bool is_linear(const Law& law);

/// The component that a sensor is, if others' values drive it and it may have either sign; or -1.
int driven_component(const Law& law, const Quantity& sensor);

/// Positive quantities that are restored together, by scaling a cell's states towards `anchor`.
struct BoundGroup {
  std::vector<int> quantities;  ///< Into Law::positive.
  /// [component], from State and Mean. It is affine in the state and has the same mean.
  std::vector<NodeId> anchor;
  bool is_passive = false;  ///< It moves nothing that another group's quantities read.
};

/// The first group moves all components. Each other one holds the bounds on a tracer or a species,
/// and moves that alone, with whatever else keeps the first group's quantities as they are.
std::vector<BoundGroup> group_bounds(Law& law);

}  // namespace dgcc::dsl
