#pragma once

// What the law's point functions read. It expects `dim`, `components`, `sensors` and `params`.

namespace dgcc::kernels {

using State = Values<components>;
using Vector = Values<dim>;
using Gradient = Values<components * dim>;  ///< [component][axis], like a flux.

constexpr ResultLayout results(components, sensors);
constexpr ConstantLayout constants(components, sensors);

DGCC_INLINE Scalar constant(const Arguments& arguments, int index) {
  return static_cast<const Scalar*>(arguments.constants)[index];
}

/// All but the state. Once inlined, whatever a function does not read costs nothing.
struct Inputs {
  Values<params, Scalar> param;
  Real t;
  Vector x;
  Vector normal;
  Real nu;
  Real penalty;
};

DGCC_INLINE Inputs uniform_inputs(const Arguments& arguments) {
  Inputs in{};
  unrolled<params>([&](int i) { in.param[i] = constant(arguments, constants.params + i); });
  in.t = Scalar(arguments.t);
  return in;
}

/// Each entry's size, where a vector's entries all get its length, which no rotation changes. To
/// spare a root at each node, that is left squared until `unsquared`.
template <int Count, class FirstOf>
DGCC_INLINE Values<Count> magnitudes(const Values<Count>& values, FirstOf first_of) {
  Values<Count> result{};
  unrolled<Count>([&](int i) {
    const bool is_alone = first_of(i) == i && (i + 1 == Count || first_of(i + 1) != i);
    result[first_of(i)] += is_alone ? fabs(values[i]) : values[i] * values[i];
  });
  unrolled<Count>([&](int i) { result[i] = result[first_of(i)]; });
  return result;
}

template <int Count, class FirstOf>
DGCC_INLINE bool is_in_vector(int i, FirstOf first_of) {
  return first_of(i) != i || (i + 1 < Count && first_of(i + 1) == i);
}

template <int Count, class FirstOf>
DGCC_INLINE Values<Count> unsquared(Values<Count> sizes, FirstOf first_of) {
  unrolled<Count>([&](int i) {
    if (is_in_vector<Count>(i, first_of)) sizes[i] = sqrt(sizes[i]);
  });
  return sizes;
}

struct ByVariable {
  DGCC_INLINE int operator()(int c) const { return first_of_variable(c); }
};
struct BySensor {
  DGCC_INLINE int operator()(int s) const { return first_of_sensor(s); }
};

DGCC_INLINE Vector unit(Vector vector) {
  Real square = 0;
  unrolled<dim>([&](int axis) { square += vector[axis] * vector[axis]; });
  unrolled<dim>([&](int axis) { vector[axis] *= 1 / sqrt(square); });
  return vector;
}

/// A flux's part along a direction.
DGCC_INLINE State along(const Gradient& flux, const Vector& direction) {
  State part;
  unrolled<components>([&](int c) {
    part[c] = flux[c * dim] * direction[0];
    unrolled<dim - 1>([&](int k) { part[c] += flux[c * dim + k + 1] * direction[k + 1]; });
  });
  return part;
}

}  // namespace dgcc::kernels
