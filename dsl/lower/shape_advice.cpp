#include "dsl/lower/shape_advice.h"

#include <fmt/core.h>

#include "dsl/lower/call_advice.h"
#include "dsl/syntax/mend.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

std::string padded(std::vector<std::string> entries, int size) {
  entries.resize(size, "0");
  return "[" + join(entries) + "]";
}

}  // namespace

std::optional<std::string> reshaped_text(const Shapes& shapes, const Expression& expression,
                                         const Value& value, const Shape& wanted) {
  using enum Shape::Kind;
  const std::string text(expression.span.text());
  const Shape own = shapes.settled(value.shape);
  const bool is_list = expression.kind == Expression::Kind::List && own.kind == Vector;
  if (expression.span.in_library()) return {};
  if (is_list) {
    // `[1 -1]` is a list of one entry.
    const auto mending = mend(expression.span);
    if (mending) {
      const std::string& mended = mending->mended_text;
      return mended.empty() ? std::nullopt : std::optional(mended);
    }
  }
  if (wanted.kind == Vector && is_list) return padded(argument_texts(expression), wanted.rows);
  if (wanted.kind == Vector && own.kind == Real) return padded({text}, wanted.rows);
  if (wanted.kind == Real && is_list && shapes.dim == 1) return argument_texts(expression)[0];
  if (wanted.kind != Matrix) return {};
  if (own.kind == Vector && own.rows == wanted.rows && shapes.dim > 1) {
    return fmt::format("outer({}, {})", text, padded({"1"}, wanted.columns));
  }
  if (own.kind == Real && wanted.rows == wanted.columns && wanted.rows <= 3)
    return "(" + text + ") * I";
  return {};
}

std::string reshaping(const Shapes& shapes, const Expression& expression, const Value& value,
                      const Shape& wanted) {
  const auto text = reshaped_text(shapes, expression, value, wanted);
  if (!text) return "";
  const bool is_along_x =
      text->ends_with(", 0])") || (text->ends_with(", 0]") && value.is(Shape::Kind::Real));
  const std::string line = remedy({expression.span, *text});
  return is_along_x && !line.empty() ? "; if it points along x," + line.substr(1) : line;
}

std::vector<std::pair<int, Shape>> find_reshaping(
    const Shapes& shapes, const std::vector<Value>& arguments,
    const std::function<bool(const std::vector<Value>&)>& works) {
  using Change = std::pair<int, Shape>;
  std::vector<Change> changes;
  for (const Shape& shape :
       {shapes.dim == 1 ? Shape() : Shape::vector(shapes.dim), Shape::vector(3)}) {
    for (int i = 0; i < std::ssize(arguments); ++i) {
      const bool is_numbers =
          arguments[i].is(Shape::Kind::Real) || arguments[i].is(Shape::Kind::Vector);
      if (is_numbers && !shapes.fit(arguments[i], shape)) changes.emplace_back(i, shape);
    }
  }
  const auto works_with = [&](const std::vector<Change>& chosen) {
    std::vector<Value> tried = arguments;
    for (const auto& [i, shape] : chosen)
      tried[i] = {shape, std::vector(shape.size(), arguments[i].entries[0])};
    return works(tried);
  };
  for (const Change& change : changes) {
    if (works_with({change})) return {change};
  }
  for (const Change& first : changes) {
    for (const Change& second : changes) {
      if (first.first < second.first && works_with({first, second})) return {first, second};
    }
  }
  return {};
}

}  // namespace dgcc::dsl
