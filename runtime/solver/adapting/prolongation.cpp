#include "runtime/solver/adapting/prolongation.h"

#include <algorithm>

namespace dgcc::runtime {
namespace {

void add_base(std::span<const double> base, std::vector<double>& values) {
  for (std::size_t first = 0; first < values.size(); first += base.size()) {
    for (std::size_t i = 0; i < base.size(); ++i) values[first + i] += base[i];
  }
}

}  // namespace

Prolongation::Prolongation(const Element& element, const Halving& cut)
    : nodes_(element.basis.size()),
      children_(child_count(cut.shape)),
      axes_(is_tensor(cut.shape) ? dimension(cut.shape) : 1) {
  const Halving& factor = axes_ > 1 ? halving(Shape::Interval) : cut;
  const NodalBasis basis(factor.shape, element.order);
  const Matrix mass = transpose(basis.to_modes()) * basis.to_modes();
  const Matrix inverse_mass = basis.from_modes() * transpose(basis.from_modes());
  for (int child = 0; child < child_count(factor.shape); ++child) {
    std::vector<Point> points = basis.nodes();
    for (Point& point : points) point = factor.in_parent(child, point);
    const Matrix values = basis.values(points);
    down_.emplace_back(values);
    up_.emplace_back(Wide{1} / child_count(factor.shape) * inverse_mass * transpose(values) * mass);
  }
}

void Prolongation::add_mapped(const std::vector<PlainMatrix>& matrices, int child,
                              std::span<const double> values, std::span<const double> base,
                              double* sums) const {
  std::vector<double> from(values.begin(), values.end());
  for (std::size_t first = 0; first < from.size(); first += base.size()) {
    for (std::size_t i = 0; i < base.size(); ++i) from[first + i] -= base[i];
  }
  std::size_t width = base.size();
  for (int axis = 0; axis < axes_; ++axis) {
    const PlainMatrix& matrix = matrices[axes_ > 1 ? child >> axis & 1 : child];
    std::vector<double> to(axis + 1 < axes_ ? from.size() : 0);
    for (std::size_t first = 0; first < from.size(); first += width * matrix.rows())
      matrix.add_product(&from[first], width, (to.empty() ? sums : to.data()) + first);
    from = std::move(to);
    width *= matrix.rows();
  }
}

std::vector<double> Prolongation::to_children(std::span<const double> parent) const {
  const std::span<const double> base = parent.first(parent.size() / nodes_);
  std::vector<double> children(children_ * parent.size());
  for (int child = 0; child < children_; ++child)
    add_mapped(down_, child, parent, base, &children[child * parent.size()]);
  add_base(base, children);
  return children;
}

std::vector<double> Prolongation::to_parent(std::span<const double> children) const {
  std::vector<double> parent(children.size() / children_);
  const std::span<const double> base = children.first(parent.size() / nodes_);
  for (int child = 0; child < children_; ++child) {
    add_mapped(up_, child, children.subspan(child * parent.size(), parent.size()), base,
               parent.data());
  }
  add_base(base, parent);
  return parent;
}

}  // namespace dgcc::runtime
