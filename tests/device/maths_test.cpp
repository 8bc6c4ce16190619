#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <random>

#include "api/backend.h"
#include "codegen/compile/clang_compiler.h"
#include "codegen/compile/vector_maths.h"
#include "support/embedded.h"

namespace dgcc {
EmbeddedFiles kernel_templates();
}

namespace dgcc::codegen {
namespace {

struct MathsCase {
  const char* call;
  long double (*exact)(long double x, long double y);
};

#define OF_X(name)                                                       \
  MathsCase {                                                            \
    #name "(x)", [](long double x, long double) { return std::name(x); } \
  }
#define OF_X_Y(name)                                                             \
  MathsCase {                                                                    \
    #name "(x, y)", [](long double x, long double y) { return std::name(x, y); } \
  }
#define FRACTION(top, bottom)                                                       \
  MathsCase {                                                                       \
    "pow(x, Real(Scalar(" #top ".0 / " #bottom ")))",                               \
        [](long double x, long double) { return std::pow(x, top##.0L / (bottom)); } \
  }

const std::vector<MathsCase> maths_cases{
    OF_X(exp),      OF_X(log),       OF_X(sin),      OF_X(cos),      OF_X(tan),
    OF_X(asin),     OF_X(acos),      OF_X(atan),     OF_X(sinh),     OF_X(cosh),
    OF_X(tanh),     OF_X_Y(pow),     OF_X_Y(atan2),  OF_X_Y(fmod),   FRACTION(1, 3),
    FRACTION(5, 3), FRACTION(7, 3),  FRACTION(1, 4), FRACTION(3, 2), FRACTION(11, 4),
    FRACTION(9, 8), FRACTION(-1, 4), FRACTION(2, 1), OF_X(erf)};

std::string maths_header() {
  for (const auto& [name, text] : kernel_templates()) {
    if (name.ends_with("maths_cpu.h")) return std::string(text.substr(text.find("\nnamespace")));
  }
  throw std::runtime_error("maths_cpu.h is not among the templates");
}

/// A kernel `f<i>` for each case, which takes x, y and the result as arrays.
std::string maths_source(const std::string& prelude, const char* scalar, int lanes) {
  std::string source = prelude +
                       fmt::format(R"(
    #define DGCC_INLINE inline __attribute__((always_inline))
    namespace dgcc::kernels {{
    using Scalar = {};
    constexpr int lanes = {};
    using Real = Scalar __attribute__((ext_vector_type(lanes)));
    Real lanewise(auto function, auto... arguments) {{
      Real result;
      for (int lane = 0; lane < lanes; ++lane) result[lane] = function(arguments[lane]...);
      return result;
    }}
    }}
    )",
                                   scalar, lanes) +
                       maths_header() + "using namespace dgcc::kernels;\n";
  for (std::size_t i = 0; i < maths_cases.size(); ++i) {
    source += fmt::format(R"(
      extern "C" void f{}(Scalar* const* arrays, int first, int last, void*) {{
        for (int at = first * lanes; at < last * lanes; at += lanes) {{
          Real x, y;
          __builtin_memcpy(&x, arrays[0] + at, sizeof x);
          __builtin_memcpy(&y, arrays[1] + at, sizeof y);
          const Real result = {};
          __builtin_memcpy(arrays[2] + at, &result, sizeof result);
        }}
      }})",
                          i, maths_cases[i].call);
  }
  return source;
}

/// Every pair of awkward numbers, shuffled among ordinary ones of all sizes.
template <class Scalar>
std::array<std::vector<Scalar>, 2> maths_arguments(std::size_t count) {
  using Limits = std::numeric_limits<Scalar>;
  std::vector<Scalar> awkward{0,
                              0.5,
                              1,
                              2,
                              3,
                              88.5,
                              89.25,
                              103,
                              709.5,
                              710.25,
                              744.5,
                              Limits::denorm_min(),
                              Limits::min(),
                              Limits::max(),
                              Limits::infinity(),
                              Limits::quiet_NaN()};
  std::vector<std::pair<Scalar, Scalar>> pairs;
  for (const Scalar x : awkward) {
    for (const Scalar y : awkward) pairs.insert(pairs.end(), {{x, y}, {x, -y}, {-x, y}, {-x, -y}});
  }
  std::mt19937 random(1);
  const auto draw = [&]() -> Scalar {
    const Scalar unit = std::uniform_real_distribution<Scalar>(-1, 1)(random);
    const int exponent = static_cast<int>(random() % (2 * Limits::max_exponent));
    switch (random() % 4) {
      case 0:
        return unit;
      case 1:
        return 20 * unit;
      case 2:
        return std::numbers::pi / 2 * std::round(1e4 * unit);
      default:
        return std::ldexp(unit, exponent - Limits::max_exponent);
    }
  };
  while (pairs.size() < count) pairs.push_back({draw(), draw()});
  std::ranges::shuffle(pairs, random);
  std::array<std::vector<Scalar>, 2> arrays;
  for (const auto& [x, y] : pairs) {
    arrays[0].push_back(x);
    arrays[1].push_back(y);
  }
  return arrays;
}

template <class Scalar>
bool is_same_number(Scalar a, Scalar b) {
  return std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b);
}

template <class Scalar>
bool is_within_ulps(Scalar found, long double exact, int ulps) {
  const auto rounded = static_cast<Scalar>(exact);
  if (!std::isfinite(rounded) || exact == 0) return is_same_number(found, rounded);
  const Scalar size = std::abs(rounded), below = std::nextafter(size, Scalar(-1));
  return std::abs(found - exact) <= ulps * (size - below);
}

template <class Scalar>
void check_maths(const std::string& prelude, int lanes) {
  constexpr int count = 4096;
  const char* scalar = sizeof(Scalar) == 8 ? "double" : "float";
  SCOPED_TRACE(fmt::format("{} lanes of {}", lanes, scalar));
  const auto backend = api::open_backend({.choice = api::BackendChoice::Cpu, .threads = 1});
  const auto loaded = backend->load(maths_source(prelude, scalar, lanes));
  const auto [x, y] = maths_arguments<Scalar>(count);
  const auto apply = [&](std::size_t function, const auto& first, const auto& second) {
    std::vector<Scalar> results(first.size());
    const std::array<const Scalar*, 3> arrays{first.data(), second.data(), results.data()};
    loaded.module->kernel(fmt::format("f{}", function))
        .launch({.groups = static_cast<int>(results.size()) / lanes,
                 .arguments = static_cast<const void*>(arrays.data())});
    return results;
  };
  std::vector<Scalar> lone_x, lone_y;
  for (int i = 0; i < count; ++i) {
    lone_x.insert(lone_x.end(), lanes, x[i]);
    lone_y.insert(lone_y.end(), lanes, y[i]);
  }
  for (std::size_t f = 0; f < maths_cases.size(); ++f) {
    const auto mixed = apply(f, x, y), alone = apply(f, lone_x, lone_y);
    for (int i = 0; i < count; ++i) {
      const long double exact = maths_cases[f].exact(x[i], y[i]);
      if (is_within_ulps(mixed[i], exact, 5) && is_same_number(mixed[i], alone[i * lanes]))
        continue;
      ADD_FAILURE() << fmt::format("{} at x = {}, y = {} is {}, and {} alone, for {}",
                                   maths_cases[f].call, x[i], y[i], mixed[i], alone[i * lanes],
                                   static_cast<double>(exact));
      break;
    }
  }
}

TEST(CpuMaths, IsAccurateWhateverTheOtherLanesHold) {
  for (const int lanes : {1, 8, 32}) check_maths<double>("", lanes);
  for (const int lanes : {2, 16}) check_maths<float>("", lanes);
}

TEST(CpuMaths, IsAccurateWithNarrowerInstructions) {
  for (const char* prelude : {"#undef __AVX512F__\n", "#undef __AVX512F__\n#undef __AVX2__\n"}) {
    check_maths<double>(prelude, 4);
    check_maths<float>(prelude, 8);
  }
}

TEST(CpuMaths, IsAccurateWithoutAVectorLibrary) {
  check_maths<double>("#undef DGCC_LIBMVEC\n", 4);
  check_maths<float>("#undef DGCC_LIBMVEC\n", 4);
}

TEST(CpuMaths, CodeThatCallsTheVectorLibraryIsCachedApart) {
  const ClangCompiler compiler;
  const bool has_library = vector_maths_library() != nullptr;
  EXPECT_EQ(compiler.compile(maths_source("", "double", 4)).code.find("_ZGV") != std::string::npos,
            has_library);
  EXPECT_EQ(compiler.identity().find("-DDGCC_LIBMVEC") != std::string::npos, has_library);
}

}  // namespace
}  // namespace dgcc::codegen
