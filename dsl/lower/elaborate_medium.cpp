#include "dsl/lower/data_names.h"
#include "dsl/lower/elaborator.h"
#include "dsl/lower/fields.h"
#include "dsl/passes/sides.h"
#include "support/text.h"

namespace dgcc::dsl {

Value Elaborator::field_value(const Statement& field) {
  const bool is_own =
      field.keyword.source->kind == Source::Kind::File && !definitions_.library_param(field);
  const Context context{"a field", reads::position, is_own ? remedy({field.keyword, "let"}) : ""};
  Value value = shaped_as_in_library(field, evaluate(field.value(), context), context);
  value.is_zero = false;
  const std::vector<std::string> names = field_of(field.name.text, value.shape).columns;
  for (std::size_t i = 0; i < value.entries.size(); ++i) {
    value.entries[i] = coefficients.hold(value.entries[i], names[i], field.head().place());
  }
  return value;
}

Value Elaborator::call_datum(const Expression& call, Frame& frame) {
  const Word& name = call.words[0];
  const Expression& first = call.children[0];
  Datum datum{.place = call.span.place()};
  const bool is_region = name.text == "region";
  if (!is_region) {
    const DataName named = data_name(call, call.children.size(), R"(grid("bay.nc", "elevation"))");
    datum = {named.file, named.written, named.name, false, named.place};
  } else if (first.kind == Expression::Kind::Number && parse_integer(first.span.text())) {
    datum.name = boundary_name(first).name;
    datum.is_number = true;
  } else if (first.kind == Expression::Kind::Text) {
    datum.name = first.words[0].text;
  } else {
    throw Problem(first.span,
                  R"('region' takes a name in quotes or a whole number, as in region("rock"))");
  }
  const NodeId node = coefficients.read(datum);
  const Value value = is_region ? Value::boolean(node) : Value::real(node);
  check_reads(value, name, frame.context);
  return value;
}

Value Elaborator::between_sides(Value value, Span span) {
  value.entries =
      with_coefficients(graph_, coefficients.hold_jumps(value.entries, span.place()), 0.5);
  return value;
}

const Value& Elaborator::equilibrium(Span use) {
  const Statement* given = definitions_.setting("equilibrium");
  if (!given)
    throw Problem(use, "'equilibrium' is used here, but not given; add 'equilibrium = ...'");
  return once(given, "equilibrium", use, [&] {
    return Value::state(evaluate_state(given->value(), {"'equilibrium'", reads::position}));
  });
}

}  // namespace dgcc::dsl
