#pragma once

// Non-conservative products: the part of a source that is linear in derivatives.

#include <vector>

#include "dsl/law.h"

namespace dgcc::dsl {

constexpr Inputs derivatives = bit(Input::Gradient) | bit(Input::FieldGradient);

/// Whether `roots` are affine in the derivatives, as far as their graph proves it.
bool is_affine_in_derivatives(const Graph& graph, const std::vector<NodeId>& roots);
/// The two parts of such roots.
std::vector<NodeId> without_derivatives(Graph& graph, const std::vector<NodeId>& roots);
std::vector<NodeId> derivative_part(Graph& graph, const std::vector<NodeId>& roots);

/// The derivatives of `roots` along an axis, by the chain rule through the state and the
/// coefficients. May throw NoDerivative.
std::vector<NodeId> total_slopes(Graph& graph, const std::vector<NodeId>& roots, int axis, int dim);
/// [root * dim + axis]: the same along every axis.
std::vector<NodeId> gradient_of(Graph& graph, const std::vector<NodeId>& roots, int dim);

/// [component * dim + axis]: the diffusive flux of a state that is a function of position, in a
/// form that has slopes of its own. Empty where the law has none. May throw NoDerivative.
std::vector<NodeId> diffusion_at(Law& law, const std::vector<NodeId>& state);

/// The slope of the law's weight along an axis, over the weight; 0 without one.
NodeId widening(Law& law, int axis);

/// [row * size + column]: what `products` make of a unit slope of each component along Normal.
std::vector<NodeId> product_matrix(Graph& graph, const std::vector<NodeId>& products, int dim);
/// The matrix whose eigenvalues are the wave speeds. `products` may be empty. May throw
/// NoDerivative.
std::vector<NodeId> wave_matrix(Graph& graph, const std::vector<NodeId>& normal_flux,
                                const std::vector<NodeId>& products, int dim);

/// The mean of `roots` along the straight path from the inside of a face to the outside.
std::vector<NodeId> mean_on_path(Graph& graph, const std::vector<NodeId>& roots);
/// The products' integral along that path: what the jump at a face adds to the source.
std::vector<NodeId> path_integral(Graph& graph, const std::vector<NodeId>& products, int dim);

}  // namespace dgcc::dsl
