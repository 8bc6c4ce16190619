#include "dsl/lower/fields.h"

namespace dgcc::dsl {

Field field_of(const std::string& name, const Shape& shape) {
  if (shape.kind != Shape::Kind::Vector && shape.kind != Shape::Kind::Matrix && shape.size() == 1) {
    return {name, {name}};
  }
  const bool has_axes = shape.kind != Shape::Kind::State && shape.rows <= 3 && shape.columns <= 3;
  const auto label = [&](int i) { return has_axes ? std::string(1, "xyz"[i]) : std::to_string(i); };
  Field field{name, {}, shape.kind == Shape::Kind::Vector && has_axes};
  for (int row = 0; row < shape.rows; ++row) {
    for (int column = 0; column < shape.columns; ++column) {
      std::string& text = field.columns.emplace_back(name + "_" + label(row));
      if (shape.kind == Shape::Kind::Matrix) text += (has_axes ? "" : "_") + label(column);
    }
  }
  return field;
}

void name_entries(Algebra& algebra, const Value& value, const std::string& name) {
  if (value.is(Shape::Kind::Diffusive)) return;
  const Field field = field_of(name, value.shape);
  for (std::size_t i = 0; i < value.entries.size(); ++i) {
    if (algebra.graph[value.entries[i]].op == Op::Input) continue;
    algebra.graph.suggest_name(value.entries[i], field.columns[i]);
  }
}

}  // namespace dgcc::dsl
