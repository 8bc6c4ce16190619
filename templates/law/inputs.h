#pragma once

// What the law's point functions read.

#include "generated/law_facts.h"
#include "templates/target/arithmetic.h"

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
  const double* tables;
  Real t;
  Vector x;
  Vector normal;
  Real nu;
  Real penalty;
  Values<coefficients> field;
  Values<coefficients> outside_field;
  Values<coefficients> field_mean;
  Values<coefficients * dim> field_gradient;
  Values<has_floor ? 2 : 0> level;  ///< Inside, and across a face.
  Values<has_floor ? 3 : 0> shore;  ///< As dsl::Input::Shore has it.
  Values<sensor_reads_gradient ? components * dim : 0> sensed_gradient;
};

DGCC_INLINE Inputs uniform_inputs(const Arguments& arguments) {
  Inputs in{};
  unrolled<params>([&](int i) { in.param[i] = constant(arguments, constants.params + i); });
  in.tables = static_cast<const double*>(arguments.tables);
  in.t = Scalar(arguments.t);
  return in;
}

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
