#include <algorithm>

#include "dsl/lower/data_names.h"
#include "dsl/lower/elaborator.h"

namespace dgcc::dsl {

Value Elaborator::call_table(const Expression& call, Frame& frame) {
  const Expression& argument = call.children.back();
  const std::size_t texts = call.children.size() - 1;
  const DataName named = data_name(
      call, texts, texts == 1 ? R"(table("tide.csv", t))" : R"(table("tide.csv", "level", t))");
  if (argument.kind == Expression::Kind::Text) {
    throw Problem(
        argument.span,
        R"('table' ends with the value to look up in the first column, as in table("tide.csv", "level", t))");
  }
  const Value value = visit(argument, frame);
  const NodeId at =
      placed(argument.span, [&] { return algebra.require_real(value, "what a table looks up"); });

  const auto rows = definitions_.tables->get(named.file, named.name, named.place);
  auto known = std::ranges::find(law_.tables, rows, &LawTable::rows);
  if (known == law_.tables.end()) known = law_.tables.insert(known, {rows});
  law_.add_data_file({named.written, rows->digest()});
  return Value::real(graph_.look_up(Op::Table, static_cast<int>(known - law_.tables.begin()), at));
}

}  // namespace dgcc::dsl
