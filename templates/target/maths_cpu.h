#pragma once

// The CPU's elementary functions: from glibc's libmvec where DGCC_LIBMVEC is defined, and otherwise
// from the C library, lane by lane. In both, a lane's result depends on that lane alone.

#include "templates/target/cpu.h"

namespace dgcc::kernels {

#ifdef DGCC_LIBMVEC

// The x86-64 vector ABI names a function by its instruction set and its count of lanes.
#if defined(__AVX512F__)
#define DGCC_OF_DOUBLES "_ZGVeN8"
#define DGCC_OF_FLOATS "_ZGVeN16"
#define DGCC_REGISTER_BYTES 64
#elif defined(__AVX2__)
#define DGCC_OF_DOUBLES "_ZGVdN4"
#define DGCC_OF_FLOATS "_ZGVdN8"
#define DGCC_REGISTER_BYTES 32
#else
#define DGCC_OF_DOUBLES "_ZGVbN2"
#define DGCC_OF_FLOATS "_ZGVbN4"
#define DGCC_REGISTER_BYTES 16
#endif

namespace libmvec {

constexpr int width = DGCC_REGISTER_BYTES / sizeof(Scalar);
using Register = Scalar __attribute__((ext_vector_type(width)));
using Doubles = double __attribute__((ext_vector_type(DGCC_REGISTER_BYTES / 8)));
using Floats = float __attribute__((ext_vector_type(DGCC_REGISTER_BYTES / 4)));

/// Lanes from `first` on. Too few are repeated, as stray values could take a slow path.
DGCC_INLINE Register part_of(Real x, int first) {
  Register part;
#pragma unroll
  for (int i = 0; i < width; ++i) part[i] = x[(first + i) % lanes];
  return part;
}

/// Always calls the widest form, so that results do not depend on `lanes`.
template <class Function, class... Reals>
DGCC_INLINE Real in_parts(Function function, Reals... arguments) {
  Real result{};
#pragma unroll 2
  for (int first = 0; first < lanes; first += width) {
    const Register part = function(part_of(arguments, first)...);
#pragma unroll
    for (int i = 0; i < (lanes < width ? lanes : width); ++i) result[first + i] = part[i];
  }
  return result;
}

}  // namespace libmvec

// `const` lets the compiler share calls, and lift them out of loops.
#define DGCC_DECLARE(name, Vector, symbol, ...)                             \
  namespace libmvec {                                                       \
  __attribute__((const)) Vector name(__VA_ARGS__) noexcept __asm__(symbol); \
  }
#define DGCC_APPLY(name, ...) \
  libmvec::in_parts([](auto... v) { return libmvec::name(v...); }, __VA_ARGS__)

#else

#define DGCC_DECLARE(name, Vector, symbol, ...)
#define DGCC_APPLY(name, ...) \
  lanewise([](auto... v) { return __builtin_##name(double(v)...); }, __VA_ARGS__)

#endif

#define DGCC_UNARY(function, name)                                  \
  DGCC_DECLARE(name, Doubles, DGCC_OF_DOUBLES "v_" #name, Doubles)  \
  DGCC_DECLARE(name, Floats, DGCC_OF_FLOATS "v_" #name "f", Floats) \
  DGCC_INLINE Real function(Real x) { return DGCC_APPLY(name, x); }
#define DGCC_BINARY(function, name)                                          \
  DGCC_DECLARE(name, Doubles, DGCC_OF_DOUBLES "vv_" #name, Doubles, Doubles) \
  DGCC_DECLARE(name, Floats, DGCC_OF_FLOATS "vv_" #name "f", Floats, Floats) \
  DGCC_INLINE Real function(Real x, Real y) { return DGCC_APPLY(name, x, y); }

DGCC_UNARY(library_exp, exp)
DGCC_UNARY(log, log)
DGCC_UNARY(cube_root, cbrt)
DGCC_UNARY(sin, sin)
DGCC_UNARY(cos, cos)
DGCC_UNARY(tan, tan)
DGCC_UNARY(asin, asin)
DGCC_UNARY(acos, acos)
DGCC_UNARY(atan, atan)
DGCC_UNARY(sinh, sinh)
DGCC_UNARY(cosh, cosh)
DGCC_UNARY(tanh, tanh)
DGCC_UNARY(erf, erf)
DGCC_BINARY(library_pow, pow)
DGCC_BINARY(atan2, atan2)

#undef DGCC_BINARY
#undef DGCC_UNARY
#undef DGCC_APPLY
#undef DGCC_DECLARE

DGCC_INLINE Real fmod(Real x, Real y) {
  return lanewise([](double a, double b) { return __builtin_fmod(a, b); }, x, y);
}

/// The library is slow where the result underflows, which for a narrow Gaussian is most places.
DGCC_INLINE Real exp(Real x) {
  const auto vanishes = x < Scalar(sizeof(Scalar) == 8 ? -746 : -104);
  const Real result = library_exp(vanishes ? Real(0) : x);
  return vanishes ? Real(0) : result;
}

/// Whether y is known, when compiling, to be 1/parts, 2/parts and so on, up to 3.
DGCC_INLINE bool is_small_fraction(Real y, int parts) {
  const Scalar first = y[0];
  if (!__builtin_constant_p(first) || !(first > 0 && first < 3)) return false;
#pragma unroll
  for (int lane = 1; lane < lanes; ++lane) {
    if (!__builtin_constant_p(y[lane]) || y[lane] != first) return false;
  }
  const int count = int(first * parts + Scalar(0.5));
  return count % parts != 0 && first == Scalar(double(count) / parts);
}

/// x to the power y, for a finite x > 0. Roots cost far less than the library's power.
DGCC_INLINE Real power_by_roots(Real x, Scalar y, int parts) {
  const int count = int(y * parts + Scalar(0.5)), rest = count % parts;
  const Real half = __builtin_elementwise_sqrt(x);
  const Real root = parts == 3 ? cube_root(x) : __builtin_elementwise_sqrt(half);
  const Real fraction = rest == 1 ? root : parts == 3 ? x / root : rest == 2 ? half : half * root;
  return count < parts ? fraction : count < 2 * parts ? fraction * x : fraction * x * x;
}

DGCC_INLINE Real pow(Real x, Real y) {
  if (const int parts = is_small_fraction(y, 4) ? 4 : is_small_fraction(y, 3) ? 3 : 0) {
    const Real size = __builtin_elementwise_abs(x);
    const auto is_own_power = (size == 0) | (size == Scalar(__builtin_inf()));
    const Real result = power_by_roots(is_own_power ? Real(1) : size, y[0], parts);
    return is_own_power ? size : x < 0 ? Real(Scalar(__builtin_nan(""))) : result;
  }
  // The library is slow at zero too, as over a dry bed. A negative zero may keep its sign.
  const auto vanishes = (x == 0) & (__builtin_elementwise_copysign(Real(1), x) > 0) & (y > 0);
  const Real result = library_pow(vanishes ? Real(1) : x, y);
  return vanishes ? Real(0) : result;
}

}  // namespace dgcc::kernels
