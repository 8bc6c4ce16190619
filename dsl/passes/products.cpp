#include "dsl/passes/products.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "dsl/passes/differentiate.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

/// Each derivative that `roots` read becomes `image(its input, its index)`.
template <class Image>
Substitution map_derivatives(Graph& graph, const std::vector<NodeId>& roots, Image image) {
  Substitution images;
  for (const Input input : {Input::Gradient, Input::FieldGradient}) {
    for (const int index : indices_in(graph, roots, input)) {
      images[input].resize(index, graph.constant(0));
      images[input].push_back(image(input, index));
    }
  }
  return images;
}

constexpr int no_polynomial = 6;

/// In the state, and in the coefficients if `roots` read their slopes; up to `no_polynomial`. Other
/// coefficients only jump at interfaces, which have a flux of their own.
int degree_on_path(const Graph& graph, const std::vector<NodeId>& roots) {
  const bool counts_fields = graph.depends_on(roots, Input::FieldGradient);
  std::map<NodeId, int> degrees;
  for (const NodeId id :
       graph.dependents(roots, bit(Input::State) | (counts_fields ? bit(Input::Field) : 0))) {
    const Node& node = graph[id];
    if (node.op == Op::Input) {
      degrees[id] = 1;
      continue;
    }
    const int a = degrees[node.operands.front()];
    const int b = degrees[node.operands.back()];
    const bool is_sum = node.op == Op::Add || node.op == Op::Sub || node.op == Op::Neg;
    degrees[id] = is_sum                         ? std::max(a, b)
                  : node.op == Op::Mul           ? std::min(a + b, no_polynomial)
                  : node.op == Op::Div && b == 0 ? a
                                                 : no_polynomial;
  }
  int degree = 0;
  for (const NodeId root : roots) degree = std::max(degree, degrees[root]);
  return degree;
}

struct PathPoint {
  double share;
  double weight;
};

std::vector<PathPoint> gauss_rule_for(int degree) {
  if (degree <= 1) return {{0.5, 1}};
  if (degree <= 3) return {{0.5 - std::sqrt(1 / 12.), 0.5}, {0.5 + std::sqrt(1 / 12.), 0.5}};
  return {{0.5 - std::sqrt(0.15), 5 / 18.}, {0.5, 4 / 9.}, {0.5 + std::sqrt(0.15), 5 / 18.}};
}

/// `roots`, with coefficients and their slopes by their formulas, so that they have second
/// derivatives. A grid is straight between its points, and stays as the cells hold it.
std::vector<NodeId> with_formulas(Law& law, const std::vector<NodeId>& roots) {
  Graph& graph = law.graph;
  const auto is_grid = [&](int datum) { return !law.medium.data[datum].file.empty(); };
  std::vector<NodeId> fields = law.medium.formulas();
  for (int k = 0; k < std::ssize(fields); ++k) {
    if (std::ranges::any_of(indices_in(graph, {fields[k]}, Input::Datum), is_grid)) {
      fields[k] = graph.input(Input::Field, k);
    }
  }
  const auto slope = [&](Input, int index) {
    return total_slopes(graph, {fields[index / law.dim]}, index % law.dim, law.dim)[0];
  };
  Substitution written = map_derivatives(graph, roots, slope);
  written[Input::Field] = fields;
  return substitute(graph, roots, written, Zeros::Absorb);
}

}  // namespace

bool is_affine_in_derivatives(const Graph& graph, const std::vector<NodeId>& roots) {
  const auto varies = [&](NodeId id) { return (graph.inputs_of({id}) & derivatives) != 0; };
  return std::ranges::all_of(graph.dependents(roots, derivatives), [&](NodeId id) {
    const auto& [op, input, index, value, operands] = graph[id];
    return op == Op::Input || op == Op::Add || op == Op::Sub || op == Op::Neg || op == Op::Select ||
           (op == Op::Mul && varies(operands[0]) != varies(operands[1])) ||
           (op == Op::Div && !varies(operands[1]));
  });
}

std::vector<NodeId> without_derivatives(Graph& graph, const std::vector<NodeId>& roots) {
  const auto zero = [&](Input, int) { return graph.constant(0); };
  return substitute(graph, roots, map_derivatives(graph, roots, zero), Zeros::Absorb);
}

std::vector<NodeId> derivative_part(Graph& graph, const std::vector<NodeId>& roots) {
  const auto itself = [&](Input input, int index) { return graph.input(input, index); };
  return differentiate(graph, roots, map_derivatives(graph, roots, itself));
}

std::vector<NodeId> total_slopes(Graph& graph, const std::vector<NodeId>& roots, int axis,
                                 int dim) {
  Substitution rates;
  for (const auto& [of, slope] :
       {std::pair{Input::State, Input::Gradient}, {Input::Field, Input::FieldGradient}}) {
    for (const int index : indices_in(graph, roots, of)) {
      rates[of].resize(index, graph.constant(0));
      rates[of].push_back(graph.input(slope, index * dim + axis));
    }
  }
  for (int i = 0; i < dim; ++i) rates[Input::Position].push_back(graph.constant(i == axis));
  return differentiate(graph, roots, rates);
}

std::vector<NodeId> gradient_of(Graph& graph, const std::vector<NodeId>& roots, int dim) {
  std::vector<NodeId> gradient(roots.size() * dim);
  for (int axis = 0; axis < dim; ++axis) {
    const std::vector<NodeId> slopes = total_slopes(graph, roots, axis, dim);
    for (std::size_t i = 0; i < roots.size(); ++i) gradient[i * dim + axis] = slopes[i];
  }
  return gradient;
}

std::vector<NodeId> diffusion_at(Law& law, const std::vector<NodeId>& state) {
  if (!law.diffusion.is_present()) return {};
  const Substitution given{{Input::State, state},
                           {Input::Gradient, gradient_of(law.graph, state, law.dim)}};
  return with_formulas(law, substitute(law.graph, law.diffusion.flux, given, Zeros::Absorb));
}

NodeId widening(Law& law, int axis) {
  if (!law.weight) return law.graph.constant(0);
  return law.graph.sparse_div(total_slopes(law.graph, {*law.weight}, axis, law.dim)[0],
                              *law.weight);
}

std::vector<NodeId> product_matrix(Graph& graph, const std::vector<NodeId>& products, int dim) {
  const int size = static_cast<int>(products.size());
  std::vector<NodeId> matrix(size * size);
  for (int column = 0; column < size; ++column) {
    const auto unit_slope = [&](Input input, int index) {
      const bool is_own = input == Input::Gradient && index / dim == column;
      return is_own ? graph.input(Input::Normal, index % dim) : graph.constant(0);
    };
    const std::vector<NodeId> entries =
        substitute(graph, products, map_derivatives(graph, products, unit_slope), Zeros::Absorb);
    for (int row = 0; row < size; ++row) matrix[row * size + column] = entries[row];
  }
  return matrix;
}

std::vector<NodeId> wave_matrix(Graph& graph, const std::vector<NodeId>& normal_flux,
                                const std::vector<NodeId>& products, int dim) {
  std::vector<NodeId> matrix = jacobian(graph, normal_flux);
  const std::vector<NodeId> added = product_matrix(graph, products, dim);
  for (std::size_t i = 0; i < added.size(); ++i) matrix[i] = graph.sub(matrix[i], added[i]);
  return matrix;
}

std::vector<NodeId> mean_on_path(Graph& graph, const std::vector<NodeId>& roots) {
  std::vector<NodeId> sums(roots.size(), graph.constant(0));
  for (const auto& [share, weight] : gauss_rule_for(degree_on_path(graph, roots))) {
    const std::vector<NodeId> here = on_path(graph, roots, share);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] = graph.add(sums[i], graph.sparse_mul(here[i], graph.constant(weight)));
    }
  }
  return sums;
}

std::vector<NodeId> path_integral(Graph& graph, const std::vector<NodeId>& products, int dim) {
  const auto jump = [&](Input input, int index) {
    const bool is_state = input == Input::Gradient;
    const NodeId from = graph.input(is_state ? Input::State : Input::Field, index / dim);
    const NodeId to = graph.input(is_state ? Input::Outside : Input::OutsideField, index / dim);
    const NodeId rise = graph.sub(to, from);
    return graph.mul(rise, graph.input(Input::Normal, index % dim));
  };
  return substitute(graph, mean_on_path(graph, products), map_derivatives(graph, products, jump));
}

}  // namespace dgcc::dsl
