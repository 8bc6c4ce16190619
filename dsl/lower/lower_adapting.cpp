#include <fmt/core.h>

#include "dsl/lower/lower.h"

namespace dgcc::dsl {
namespace {

NodeId allowed_places(const Lowering& lowering, const Statement& where) {
  Graph& graph = lowering.law.graph;
  const Value value = lowering.elaborator.evaluate(where.value(), {"'adapt.where'", reads::state});
  if (!value.is(Shape::Kind::Boolean)) {
    throw Problem(where.value().span,
                  fmt::format("'adapt.where' must be a condition, such as 'x < 2', but this is {}; "
                              "a number of halvings is given by 'adapt.level'",
                              lowering.elaborator.algebra.describe(value.shape)));
  }
  return graph.apply(Op::Select, {value.entries[0], graph.constant(1), graph.constant(0)});
}

NodeId least_level(const Lowering& lowering, const Statement& level) {
  Graph& graph = lowering.law.graph;
  const Context context{"'adapt.level'", reads::place,
                        "; give it by the position and the time, and leave a condition on the "
                        "state to 'adapt.where'"};
  if (lowering.elaborator.evaluate(level.value(), context).is(Shape::Kind::Boolean)) {
    throw Problem(level.value().span,
                  "'adapt.level' must be a number of halvings, but this is a condition; write "
                  "'if ... then 2 else 0'");
  }
  const NodeId number = lowering.elaborator.evaluate(level.value(), context, Shape()).entries[0];
  // To the nearest, so that no rounding of a whole number can change it.
  return graph.apply(Op::Floor, {graph.add(number, graph.constant(0.5))});
}

}  // namespace

void lower_adapting(const Lowering& lowering, const Settings& settings) {
  const Statement* where = lowering.definitions.setting("adapt.where");
  const Statement* level = lowering.definitions.setting("adapt.level");
  if (settings.adapt == 0 && !where && !level) return;
  std::vector<NodeId> limits{lowering.law.graph.constant(1), lowering.law.graph.constant(0)};
  if (where) lowering.attempt(*where, [&] { limits[0] = allowed_places(lowering, *where); });
  if (level) lowering.attempt(*level, [&] { limits[1] = least_level(lowering, *level); });
  if (settings.adapt == 0) return;
  lowering.law.adapt_limits = limits;
  lowering.law.adapt_place = lowering.definitions.setting("adapt")->head().place();
}

std::vector<Diagnostic> idle_adapt_limits(const Definitions& definitions,
                                          const Settings& settings) {
  const Statement* adapt = definitions.setting("adapt");
  if (settings.adapt > 0 || (adapt && adapt->keyword.source->kind == Source::Kind::Option)) {
    return {};
  }
  std::vector<Diagnostic> warnings;
  for (const char* name : {"adapt.where", "adapt.level"}) {
    const Statement* limit = definitions.setting(name);
    if (!limit) continue;
    warnings.push_back({Diagnostic::Severity::Warning, limit->head().place(),
                        fmt::format("'{}' has no effect, as the mesh does not adapt; say how often "
                                    "cells may be halved, as in 'adapt = 3'",
                                    name)});
  }
  return warnings;
}

}  // namespace dgcc::dsl
