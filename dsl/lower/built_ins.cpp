#include "dsl/lower/built_ins.h"

namespace dgcc::dsl {
namespace {

using Arguments = const std::vector<Value>&;
using Name = std::string_view;

template <Op op>
Value unary(Algebra& algebra, Name name, Arguments arguments) {
  return algebra.each(op, name, arguments[0]);
}

template <Op op>
Value reduce(Algebra& algebra, Name name, Arguments arguments) {
  Value result = arguments[0];
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    result = algebra.each(op, name, result, arguments[i]);
  }
  return result;
}

Value clamp(Algebra& algebra, Name name, Arguments arguments) {
  const Value raised = algebra.each(Op::Max, name, arguments[0], arguments[1]);
  return algebra.each(Op::Min, name, raised, arguments[2]);
}

constexpr BuiltIn built_ins[] = {
    {"abs", 1, 1, unary<Op::Abs>},
    {"sign", 1, 1, unary<Op::Sign>},
    {"floor", 1, 1, unary<Op::Floor>},
    {"sqrt", 1, 1, unary<Op::Sqrt>},
    {"exp", 1, 1, unary<Op::Exp>},
    {"log", 1, 1, unary<Op::Log>},
    {"sin", 1, 1, unary<Op::Sin>},
    {"cos", 1, 1, unary<Op::Cos>},
    {"tan", 1, 1, unary<Op::Tan>},
    {"asin", 1, 1, unary<Op::Asin>},
    {"acos", 1, 1, unary<Op::Acos>},
    {"atan", 1, 1, unary<Op::Atan>},
    {"sinh", 1, 1, unary<Op::Sinh>},
    {"cosh", 1, 1, unary<Op::Cosh>},
    {"tanh", 1, 1, unary<Op::Tanh>},
    {"erf", 1, 1, unary<Op::Erf>},
    {"atan2", 2, 2, reduce<Op::Atan2>},
    {"mod", 2, 2, reduce<Op::Mod>},
    {"min", 2, BuiltIn::any, reduce<Op::Min>},
    {"max", 2, BuiltIn::any, reduce<Op::Max>},
    {"clamp", 3, 3, clamp},
    {"dot", 2, 2, [](Algebra& algebra, Name, Arguments a) { return algebra.dot(a[0], a[1]); }},
    {"outer", 2, 2, [](Algebra& algebra, Name, Arguments a) { return algebra.outer(a[0], a[1]); }},
    {"cross", 2, 2, [](Algebra& algebra, Name, Arguments a) { return algebra.cross(a[0], a[1]); }},
    {"norm", 1, 1, [](Algebra& algebra, Name, Arguments a) { return algebra.norm(a[0]); }},
    {"trace", 1, 1, [](Algebra& algebra, Name, Arguments a) { return algebra.trace(a[0]); }},
    {"transpose", 1, 1,
     [](Algebra& algebra, Name, Arguments a) { return algebra.transpose(a[0]); }},
    {"sum", 1, 1, [](Algebra& algebra, Name, Arguments a) { return algebra.sum(a[0]); }},
    {"det", 1, 1, [](Algebra& algebra, Name, Arguments a) { return algebra.det(a[0]); }},
    {"inverse", 1, 1, [](Algebra& algebra, Name, Arguments a) { return algebra.inverse(a[0]); }},
    {"random", 1, 1, nullptr},
    {"state", 0, BuiltIn::any, nullptr},
    {"with", 2, BuiltIn::any, nullptr},
    {"diffusive", 2, BuiltIn::any, nullptr},
    {"table", 2, 3, nullptr},
    {"flux", 1, 1, nullptr},
    {"wavespeed", 1, 2, nullptr},
    {"slowest_wave", 1, 1, nullptr},
    {"fastest_wave", 1, 1, nullptr},
    {"grad", 1, 1, nullptr},
    {"div", 1, 1, nullptr},
    {"curl", 1, 1, nullptr},
    {"region", 1, 1, nullptr},
    {"grid", 1, 2, nullptr},
    {"integral", 1, BuiltIn::any, nullptr, true},
    {"maximum", 1, 1, nullptr, true},
    {"minimum", 1, 1, nullptr, true},
    {"at", 2, 2, nullptr, true},
    {"time_average", 1, 2, nullptr, true},
    {"time_maximum", 1, 2, nullptr, true},
    {"time_minimum", 1, 2, nullptr, true},
};

}  // namespace

const BuiltIn* find_built_in(std::string_view name) {
  for (const BuiltIn& built_in : built_ins) {
    if (built_in.name == name) return &built_in;
  }
  return nullptr;
}

std::vector<std::string> built_in_names() {
  std::vector<std::string> names;
  for (const BuiltIn& built_in : built_ins) names.emplace_back(built_in.name);
  return names;
}

}  // namespace dgcc::dsl
