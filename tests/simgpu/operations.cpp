// What each arithmetic instruction computes, after the PTX ISA.

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>
#include <unordered_map>

#include "tests/simgpu/program.h"

namespace simgpu {
namespace {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using Table = std::unordered_map<std::string, Operation>;

template <class T>
constexpr u32 width = 8 * sizeof(T);
template <class T>
using Bits = std::conditional_t<sizeof(T) == 4, u32, u64>;

template <class T>
T from_lane(u64 lane) {
  if constexpr (std::is_floating_point_v<T>) {
    return std::bit_cast<T>(static_cast<Bits<T>>(lane));
  } else {
    return static_cast<T>(lane);
  }
}

template <class T>
u64 to_lane(T value) {
  if constexpr (std::is_floating_point_v<T>) {
    return std::bit_cast<Bits<T>>(value);
  } else {
    return static_cast<u64>(value);
  }
}

template <class F, class Result, class... Inputs, std::size_t... I>
Operation on_lanes(Result (*)(Inputs...), std::index_sequence<I...>) {
  return [](Lanes& result, const Lanes& a, const Lanes& b, const Lanes& c, const Lanes& d) {
    const std::array inputs{a.data(), b.data(), c.data(), d.data()};
#pragma omp simd
    for (int lane = 0; lane < warp_size; ++lane) {
      result[lane] = to_lane(F()(from_lane<Inputs>(inputs[I][lane])...));
    }
  };
}

template <class Result, class... Inputs>
std::index_sequence_for<Inputs...> indices_of(Result (*)(Inputs...));

/// Enters functions of one thread's values under `<name>.<type>`. They also run on idle lanes, so
/// none may trap.
struct Definer {
  Table& table;
  std::string type;

  template <class F>
  void operator()(const std::string& name, F function) const {
    table[name + "." + type] = on_lanes<F>(+function, decltype(indices_of(+function))());
  }
};

template <class T>
void define_comparisons(const Definer& define) {
  define("setp.eq", [](T a, T b) { return a == b; });
  define("setp.ne", [](T a, T b) { return a < b || a > b; });
  define("setp.lt", [](T a, T b) { return a < b; });
  define("setp.le", [](T a, T b) { return a <= b; });
  define("setp.gt", [](T a, T b) { return a > b; });
  define("setp.ge", [](T a, T b) { return a >= b; });
}

template <class T, class Wide>
void define_integer(const Definer& define) {
  define_comparisons<T>(define);
  define("add", [](u64 a, u64 b) { return a + b; });
  define("sub", [](u64 a, u64 b) { return a - b; });
  define("neg", [](u64 a) { return -a; });
  define("abs", [](T a) { return a > 0 ? u64(a) : -u64(a); });
  define("min", [](T a, T b) { return std::min(a, b); });
  define("max", [](T a, T b) { return std::max(a, b); });
  define("mul.lo", [](T a, T b) { return u64(a) * u64(b); });
  define("mul.hi", [](T a, T b) { return T(Wide(a) * b >> width<T>); });
  define("mul.wide", [](T a, T b) { return u64(a) * u64(b); });
  define("mad.lo", [](T a, T b, u64 c) { return u64(a) * u64(b) + c; });
  define("mad.hi", [](T a, T b, u64 c) { return u64(Wide(a) * b >> width<T>) + c; });
  define("mad.wide", [](T a, T b, u64 c) { return u64(a) * u64(b) + c; });
  define("div", [](T a, T b) { return b == 0 ? T(-1) : T(Wide(a) / b); });
  define("rem", [](T a, T b) { return b == 0 ? a : T(Wide(a) % b); });
  define("shr", [](T a, u32 n) { return T(a >> std::min(n, width<T> - 1) >> (n >= width<T>)); });
  define("bfe", [](T a, std::uint8_t first, std::uint8_t count) {
    if (count == 0) return T(0);
    const u32 low = std::min<u32>(first, width<T>),
              spare = width<T> - std::min<u32>(low + count, width<T>);
    return T(Wide(T(u64(a) << spare)) >> (spare + low));
  });

  // The two halves of the instructions that pass a carry on, which the decoder puts together.
  using U = std::make_unsigned_t<T>;
  define("add.sum", [](U a, U b, bool carry) { return U(a + b + carry); });
  define("add.carry",
         [](U a, U b, bool carry) { return U(a + b) < a || U(a + b + carry) < U(a + b); });
  define("sub.sum", [](U a, U b, bool borrow) { return U(a - b - borrow); });
  define("sub.carry", [](U a, U b, bool borrow) { return a < b || (a == b && borrow); });
}

template <class T>
void define_bits(const Definer& define) {
  define_comparisons<T>(define);
  define("and", [](u64 a, u64 b) { return a & b; });
  define("or", [](u64 a, u64 b) { return a | b; });
  define("xor", [](u64 a, u64 b) { return a ^ b; });
  define("not", [](u64 a) { return ~a; });
  define("shl", [](u64 a, u32 n) { return n < width<T> ? a << n : 0; });
  define("shr", [](T a, u32 n) { return n < width<T> ? u64(a) >> n : 0; });
  define("clz", [](T a) { return std::countl_zero(a); });
  define("popc", [](T a) { return std::popcount(a); });
  define("cas", [](T old, T expected, T value) { return old == expected ? value : old; });
  define("exch", [](T, T value) { return value; });
  define("bfi", [](u64 field, u64 into, std::uint8_t first, std::uint8_t count) {
    if (first >= width<T>) return into;
    const u64 mask = (count < 64 ? (u64{1} << count) - 1 : ~u64{0}) << first;
    return (into & ~mask) | (field << first & mask);
  });
}

u64 joined(u32 low, u32 high) { return u64{high} << 32 | low; }

void define_shuffles(const Definer& define) {
  define("shf.l.wrap", [](u32 a, u32 b, u32 n) { return joined(a, b) << (n % 32) >> 32; });
  define("shf.r.wrap", [](u32 a, u32 b, u32 n) { return joined(a, b) >> (n % 32); });
  define("shf.l.clamp", [](u32 a, u32 b, u32 n) { return joined(a, b) << std::min(n, 32U) >> 32; });
  define("shf.r.clamp", [](u32 a, u32 b, u32 n) { return joined(a, b) >> std::min(n, 32U); });
  define("prmt", [](u32 a, u32 b, u32 choices) {
    u32 result = 0;
    for (int i = 0; i < 4; ++i, choices >>= 4) {
      const u32 byte = joined(a, b) >> 8 * (choices & 7) & 255;
      result |= (choices & 8 ? (byte >> 7) * 255 : byte) << 8 * i;
    }
    return result;
  });
}

/// c plus the dot product of a's parts with as many of b's bytes, from byte `first` on.
template <class Part, class Byte, int first>
u32 dot_product(u32 a, u32 b, u32 c) {
  for (u32 i = 0; i < 32 / width<Part>; ++i)
    c += Part(a >> width<Part> * i) * Byte(b >> 8 * (first + i));
  return c;
}

template <class Half, class Quarter, class Byte>
void define_dot_products(const Definer& define) {
  define("dp2a.lo", [](u32 a, u32 b, u32 c) { return dot_product<Half, Byte, 0>(a, b, c); });
  define("dp2a.hi", [](u32 a, u32 b, u32 c) { return dot_product<Half, Byte, 2>(a, b, c); });
  define("dp4a", [](u32 a, u32 b, u32 c) { return dot_product<Quarter, Byte, 0>(a, b, c); });
}

void define_predicates(const Definer& define) {
  define("mov", [](bool a) { return a; });
  define("not", [](bool a) { return !a; });
  define("and", [](u64 a, u64 b) { return a & b; });
  define("or", [](u64 a, u64 b) { return a | b; });
  define("xor", [](u64 a, u64 b) { return (a ^ b) & 1; });
}

template <class T>
void define_real(const Definer& define) {
  define_comparisons<T>(define);
  define("setp.equ", [](T a, T b) { return !(a < b || a > b); });
  define("setp.neu", [](T a, T b) { return a != b; });
  define("setp.ltu", [](T a, T b) { return !(a >= b); });
  define("setp.leu", [](T a, T b) { return !(a > b); });
  define("setp.gtu", [](T a, T b) { return !(a <= b); });
  define("setp.geu", [](T a, T b) { return !(a < b); });
  define("setp.nan", [](T a, T b) { return std::isunordered(a, b); });
  define("setp.num", [](T a, T b) { return !std::isunordered(a, b); });
  define("testp.finite", [](T a) { return std::isfinite(a); });
  define("testp.infinite", [](T a) { return std::isinf(a); });
  define("add", [](T a, T b) { return a + b; });
  define("sub", [](T a, T b) { return a - b; });
  define("mul", [](T a, T b) { return a * b; });
  define("div", [](T a, T b) { return a / b; });
  define("fma", [](T a, T b, T c) { return std::fma(a, b, c); });
  define("neg", [](T a) { return -a; });
  define("abs", [](T a) { return std::abs(a); });
  define("min",
         [](T a, T b) { return a < b || std::isnan(b) || (a == b && std::signbit(a)) ? a : b; });
  define("max",
         [](T a, T b) { return a > b || std::isnan(b) || (a == b && std::signbit(b)) ? a : b; });
  define("copysign", [](T sign, T size) { return std::copysign(size, sign); });
  define("rcp", [](T a) { return 1 / a; });
  define("sqrt", [](T a) { return std::sqrt(a); });
  define("rsqrt", [](T a) { return 1 / std::sqrt(a); });
  define("ex2", [](T a) { return std::exp2(a); });
  define("lg2", [](T a) { return std::log2(a); });

  // Modifiers, which the decoder makes into instructions of their own.
  define("whole", [](T a) { return std::nearbyint(a); });
  define("sat", [](T a) { return a > 0 ? std::min(a, T(1)) : T(0); });
  define("ftz", [](T a) {
    return std::abs(a) < std::numeric_limits<T>::min() ? std::copysign(T(0), a) : a;
  });
}

template <class To, class From>
To convert(From value) {
  if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To>) {
    using Limits = std::numeric_limits<To>;
    if (std::isnan(value))
      return sizeof(From) == 8 || sizeof(To) == 8 ? To(u64{1} << (width<To> - 1)) : 0;
    if (value <= static_cast<From>(Limits::min())) return Limits::min();
    if (value >= static_cast<From>(Limits::max())) return Limits::max();
  }
  return static_cast<To>(value);
}

template <class Visitor>
void for_each_number_type(Visitor visit) {
  visit(std::int8_t(), "s8"), visit(std::int16_t(), "s16"), visit(std::int32_t(), "s32");
  visit(std::uint8_t(), "u8"), visit(std::uint16_t(), "u16"), visit(u32(), "u32");
  visit(std::int64_t(), "s64"), visit(u64(), "u64"), visit(float(), "f32"), visit(double(), "f64");
}

template <class From>
void define_conversions(const Definer& define) {
  for_each_number_type([&]<class To>(To, const std::string& to) {
    define("cvt." + to, [](From a) { return convert<To>(a); });
  });
}

Table make_table() {
  Table table;
  define_integer<std::int16_t, std::int32_t>({table, "s16"});
  define_integer<std::int32_t, std::int64_t>({table, "s32"});
  define_integer<std::int64_t, __int128>({table, "s64"});
  define_integer<std::uint16_t, u32>({table, "u16"});
  define_integer<u32, u64>({table, "u32"});
  define_integer<u64, unsigned __int128>({table, "u64"});
  define_bits<std::uint16_t>({table, "b16"});
  define_bits<u32>({table, "b32"});
  define_bits<u64>({table, "b64"});
  define_shuffles({table, "b32"});
  define_dot_products<std::uint16_t, std::uint8_t, std::uint8_t>({table, "u32.u32"});
  define_dot_products<std::uint16_t, std::uint8_t, std::int8_t>({table, "u32.s32"});
  define_dot_products<std::int16_t, std::int8_t, std::uint8_t>({table, "s32.u32"});
  define_dot_products<std::int16_t, std::int8_t, std::int8_t>({table, "s32.s32"});
  define_predicates({table, "pred"});
  define_real<float>({table, "f32"});
  define_real<double>({table, "f64"});
  for_each_number_type([&]<class T>(T, const char* type) { define_conversions<T>({table, type}); });
  for (const char* type :
       {"b16", "b32", "b64", "s16", "s32", "s64", "u16", "u32", "u64", "f32", "f64"}) {
    const Definer define{table, type};
    define("mov", [](u64 a) { return a; });
    define("selp", [](u64 a, u64 b, bool first) { return first ? a : b; });
  }
  return table;
}

}  // namespace

Operation find_operation(const std::string& name) {
  static const Table table = make_table();
  const auto found = table.find(name);
  return found == table.end() ? nullptr : found->second;
}

}  // namespace simgpu
