#include "dsl/passes/interface_flux.h"

#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/entrywise.h"
#include "dsl/passes/products.h"
#include "dsl/passes/roles.h"
#include "dsl/passes/sides.h"
#include "dsl/passes/wave_speed.h"

namespace dgcc::dsl {
namespace {

/// Square matrices, row by row, whose zeros cost nothing.
class SquareMatrices : public Entrywise {
 public:
  SquareMatrices(Graph& target, int size) : Entrywise(target), size_(size) {}

  Nodes diagonal(NodeId entry) {
    Nodes matrix(size_ * size_, graph.constant(0));
    for (int i = 0; i < size_; ++i) matrix[i * (size_ + 1)] = entry;
    return matrix;
  }

  /// `b` is a matrix or a column.
  Nodes product(const Nodes& a, const Nodes& b) {
    const int columns = static_cast<int>(b.size()) / size_;
    Nodes result(b.size(), graph.constant(0));
    for (int i = 0; i < size_ * columns; ++i) {
      for (int k = 0; k < size_; ++k) {
        const NodeId term =
            graph.sparse_mul(a[i / columns * size_ + k], b[k * columns + i % columns]);
        result[i] = graph.add(result[i], term);
      }
    }
    return result;
  }

  /// Without pivoting, whose choices would depend on the units.
  Nodes solve(Nodes a, Nodes b) {
    const auto at = [&](int row, int column) -> NodeId& { return a[row * size_ + column]; };
    for (int pivot = 0; pivot < size_; ++pivot) {
      for (int row = pivot + 1; row < size_; ++row) {
        const NodeId factor = graph.sparse_div(at(row, pivot), at(pivot, pivot));
        for (int k = pivot + 1; k < size_; ++k) {
          at(row, k) = graph.sub(at(row, k), graph.sparse_mul(factor, at(pivot, k)));
        }
        b[row] = graph.sub(b[row], graph.sparse_mul(factor, b[pivot]));
      }
    }
    for (int row = size_ - 1; row >= 0; --row) {
      for (int k = row + 1; k < size_; ++k) {
        b[row] = graph.sub(b[row], graph.sparse_mul(at(row, k), b[k]));
      }
      b[row] = graph.sparse_div(b[row], at(row, row));
    }
    return b;
  }

 private:
  int size_;
};

/// One side's waves.
struct SideWaves {
  Nodes matrix;
  NodeId speed;
  Nodes leaving;  ///< (1 ± matrix / speed) / 2, which keeps the waves that run into this side.
};

class InterfaceSolver {
 public:
  explicit InterfaceSolver(Law& law)
      : law_(law),
        graph_(law.graph),
        algebra_(law.graph, law.components),
        flux_(rows_dot_normal(graph_, law.flux, law.dim)),
        inside_(side(wave_matrix(graph_, flux_, law.products, law.dim),
                     graph_.apply(Op::Abs, {law.wavespeed}), -0.5)),
        outside_(side(at_outside(graph_, inside_.matrix), at_outside(graph_, {inside_.speed})[0],
                      0.5)) {}

  Nodes flux() {
    Nodes result = algebra_.sum(flux_, entering());
    result.push_back(share());
    return result;
  }

 private:
  SideWaves side(Nodes matrix, NodeId speed, double sign) {
    const Nodes half = algebra_.diagonal(graph_.constant(0.5));
    const NodeId factor = graph_.div(graph_.constant(sign), speed);
    Nodes leaving = algebra_.sum(half, algebra_.scaled(matrix, factor));
    return {std::move(matrix), speed, std::move(leaving)};
  }

  /// The inside's part of a jump.
  Nodes inside_part(const Nodes& jump) {
    const Nodes both = algebra_.sum(inside_.leaving, outside_.leaving);
    return algebra_.product(inside_.leaving, algebra_.solve(both, jump));
  }

  /// What the waves into the inside add to its flux. The first two forms never add energy to a
  /// linear law, at any contrast.
  Nodes entering() {
    const Nodes flux_jump = algebra_.difference(at_outside(graph_, flux_), flux_);
    if (law_.products.empty()) return inside_part(flux_jump);
    if (algebra_.are_zero(flux_) && !graph_.depends_on(law_.products, Input::FieldGradient)) {
      const Nodes own = graph_.inputs(Input::State, law_.components);
      const Nodes jump = algebra_.difference(at_outside(graph_, own), own);
      return algebra_.product(inside_.matrix, inside_part(jump));
    }
    return from_imbalance(
        algebra_.difference(flux_jump, path_integral(graph_, law_.products, law_.dim)));
  }

  /// The waves after which flux and products balance across the face, to first order. Those that
  /// stand still cannot mend anything, so a small term on the diagonal shares out what is left.
  Nodes from_imbalance(const Nodes& imbalance) {
    const Nodes on_face = mean_on_path(graph_, product_matrix(graph_, law_.products, law_.dim));
    const Nodes of_flux = jacobian(graph_, flux_);
    const auto response = [&](const Nodes& jacobian, const SideWaves& waves) {
      return algebra_.product(algebra_.difference(jacobian, on_face), waves.leaving);
    };
    const Nodes from_inside = response(of_flux, inside_);
    const Nodes from_outside = response(at_outside(graph_, of_flux), outside_);
    const NodeId slower = graph_.apply(Op::Min, {inside_.speed, outside_.speed});
    const NodeId leak = graph_.mul(slower, graph_.constant(is_linear(law_) ? 1e-4 : 1e-2));
    const Nodes matrix = algebra_.difference(from_outside, from_inside);
    const Nodes strengths =
        algebra_.solve(algebra_.sum(matrix, algebra_.diagonal(leak)), imbalance);
    const Nodes left_over = algebra_.scaled(strengths, graph_.mul(leak, graph_.constant(0.5)));
    return algebra_.difference(
        left_over, algebra_.product(inside_.matrix, algebra_.product(inside_.leaving, strengths)));
  }

  NodeId share() {
    const SpeedBounds own = derive_speeds(graph_, inside_.matrix, law_.components);
    const NodeId one = graph_.constant(1);
    NodeId share = one;
    for (const NodeId bound : {own.slowest, own.fastest}) {
      const NodeId here = graph_.div(bound, inside_.speed);
      const NodeId agreement = graph_.mul(here, at_outside(graph_, {here})[0]);
      share = graph_.apply(Op::Min, {share, graph_.mul(agreement, graph_.constant(100))});
    }
    return share;
  }

  Law& law_;
  Graph& graph_;
  SquareMatrices algebra_;
  Nodes flux_;
  SideWaves inside_;
  SideWaves outside_;
};

}  // namespace

std::vector<NodeId> interface_flux(Law& law) { return InterfaceSolver(law).flux(); }

}  // namespace dgcc::dsl
