#include "runtime/element/polynomials.h"

#include <algorithm>
#include <cmath>

namespace dgcc::runtime {
namespace {

Jet combine(Wide a, const Jet& x, Wide b, const Jet& y) {
  Jet sum{a * x.value + b * y.value};
  for (int axis = 0; axis < 3; ++axis) sum.slope[axis] = a * x.slope[axis] + b * y.slope[axis];
  return sum;
}

Jet operator*(const Jet& x, const Jet& y) {
  Jet product = combine(y.value, x, x.value, y);
  product.value = x.value * y.value;
  return product;
}

/// w^n P_n^(a,0)(x / w). This form has no division, so it holds at a simplex's collapsed corner.
Jet scaled_jacobi(int n, Wide a, const Jet& x, const Jet& w) {
  Jet previous{1};
  if (n == 0) return previous;
  Jet current = combine((a + 2) / 2, x, a / 2, w);
  for (int k = 2; k <= n; ++k) {
    const Wide sum = 2 * k + a;
    const Wide divisor = 2 * k * (k + a) * (sum - 2);
    const Jet linear = combine(sum * (sum - 2), x, a * a, w);
    const Jet next = combine((sum - 1) / divisor, linear * current,
                             -2 * (k + a - 1) * (k - 1) * sum / divisor, w * w * previous);
    previous = current;
    current = next;
  }
  return current;
}

}  // namespace

Jet orthonormal_polynomial(Shape shape, const std::array<int, 3>& index, const Point& point) {
  const bool simplex = !is_tensor(shape);
  Jet product{1};
  Jet width{1};
  for (int axis = dimension(shape) - 1; axis >= 0; --axis) {
    Jet coordinate{point[axis]};
    coordinate.slope[axis] = 1;
    int exponent = 0;
    for (int inner = 0; simplex && inner < axis; ++inner) exponent += 2 * index[inner] + 1;
    const Wide norm = std::sqrt((2.0L * index[axis] + exponent + 1) / (simplex ? axis + 1 : 1));
    product = product * Jet{norm} *
              scaled_jacobi(index[axis], exponent, combine(2, coordinate, -1, width), width);
    if (simplex) width = combine(1, width, -1, coordinate);
  }
  return product;
}

int shell_of(Shape shape, const std::array<int, 3>& index) {
  return is_tensor(shape) ? std::ranges::max(index) : index[0] + index[1] + index[2];
}

}  // namespace dgcc::runtime
