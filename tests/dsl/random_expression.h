#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace dgcc::testing {

/// An expression in x, y and z: as the language spells it, and as plain C++ that shares nothing
/// with the compiler. Its functions stay inside their domains.
struct RandomExpression {
  using Point = std::array<double, 3>;

  std::string text;
  std::function<double(const Point&)> value;
};

struct Operation {
  std::string pattern;  ///< A, B and C stand for the operands.
  double (*apply)(double a, double b, double c);
};

inline const std::vector<Operation>& operations() {
  // clang-format off
#define OPERATION(pattern, value) \
  {pattern, []([[maybe_unused]] double a, [[maybe_unused]] double b, [[maybe_unused]] double c) -> double { return value; }}
  static const std::vector<Operation> all = {
      OPERATION("A + B", a + b), OPERATION("A - B", a - b), OPERATION("A * B", a * b),
      OPERATION("-A", -a), OPERATION("A - B * C / 4", a - b * c / 4),
      OPERATION("A / (2 + sin(B))", a / (2 + std::sin(b))), OPERATION("A / -3", a / -3),
      OPERATION("-A^2", -a * a), OPERATION("sin(A)^3", std::pow(std::sin(a), 3)),
      OPERATION("(1 + A^2)^-1.5", std::pow(1 + a * a, -1.5)),
      OPERATION("(2 + cos(A))^sin(B)", std::pow(2 + std::cos(a), std::sin(b))),
      OPERATION("sqrt(1 + A^2)", std::sqrt(1 + a * a)), OPERATION("log(1 + A^2)", std::log(1 + a * a)),
      OPERATION("exp(-A^2)", std::exp(-a * a)), OPERATION("tan(sin(A))", std::tan(std::sin(a))),
      OPERATION("asin(cos(A) / 2)", std::asin(std::cos(a) / 2)),
      OPERATION("acos(sin(A) / 2)", std::acos(std::sin(a) / 2)), OPERATION("atan(A)", std::atan(a)),
      OPERATION("atan2(2 + sin(A), B)", std::atan2(2 + std::sin(a), b)),
      OPERATION("sinh(tanh(A))", std::sinh(std::tanh(a))), OPERATION("cosh(sin(A))", std::cosh(std::sin(a))),
      OPERATION("abs(A)", std::abs(a)), OPERATION("sign(A - 0.123) * B", a > 0.123 ? b : -b),
      OPERATION("min(A, B)", std::fmin(a, b)), OPERATION("max(A, B, C)", std::fmax(a, std::fmax(b, c))),
      OPERATION("clamp(A, -0.4, 0.7)", std::fmin(std::fmax(a, -0.4), 0.7)),
      OPERATION("floor(A + 0.123) + B", std::floor(a + 0.123) + b),
      OPERATION("mod(A + 0.123, -0.7)", std::fmod(a + 0.123, 0.7) - (a + 0.123 > 0 ? 0.7 : 0)),
      OPERATION("if A < 0.123 and not B >= 0.321 or C == 9.87 then B else C", a < 0.123 && b < 0.321 ? b : c),
      OPERATION("if A > 0.123 then log(A) else B", a > 0.123 ? std::log(a) : b),
      OPERATION("dot([A, 0, B], [C, B, 1])", a * c + b), OPERATION("norm([A, B, 1])", std::hypot(a, b, 1.0)),
      OPERATION("{ let own = A; own * own - B }", a * a - b)};
#undef OPERATION
  // clang-format on
  return all;
}

inline RandomExpression random_leaf(int which) {
  if (which < 9)
    return {std::string(1, "xyz"[which % 3]), [which](const auto& p) { return p[which % 3]; }};
  const int number = which - 10;
  return {std::to_string(number), [number](const auto&) { return number; }};
}

inline RandomExpression combined(const Operation& operation,
                                 const std::array<RandomExpression, 3>& parts) {
  std::string text;
  for (const char c : operation.pattern) {
    text += c >= 'A' && c <= 'C' ? "(" + parts[c - 'A'].text + ")" : std::string(1, c);
  }
  return {text, [&operation, parts](const auto& p) {
            return operation.apply(parts[0].value(p), parts[1].value(p), parts[2].value(p));
          }};
}

inline RandomExpression random_expression(std::mt19937& random, int depth) {
  if (depth == 0) return random_leaf(static_cast<int>(random() % 13));
  const Operation& operation = operations()[random() % operations().size()];
  const auto lesser = [&] { return random_expression(random, static_cast<int>(random() % depth)); };
  return combined(operation, {random_expression(random, depth - 1), lesser(), lesser()});
}

}  // namespace dgcc::testing
