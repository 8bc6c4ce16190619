#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "dsl/limits.h"
#include "dsl/lower/fields.h"
#include "dsl/lower/lower.h"
#include "dsl/passes/differentiate.h"
#include "dsl/passes/products.h"
#include "dsl/passes/sides.h"

namespace dgcc::dsl {
namespace {

void lower_monitors(const Lowering& lowering) {
  Measuring& measuring = lowering.law.measuring;
  std::set<std::string> columns;
  for (const Statement* monitor : lowering.definitions.all(Statement::Kind::Monitor)) {
    lowering.attempt(*monitor, [&] {
      const Word& name = monitor->name;
      const Value value =
          lowering.elaborator.as_numbers(lowering.elaborator.definition(*monitor, name.span));
      Field field = field_of(name.text, value.shape);
      field.place = name.span.place();
      for (const std::string& column : field.columns) {
        if (columns.insert(column).second) continue;
        throw Problem(name.span,
                      fmt::format("two monitors would have the column '{}'; rename one", column));
      }
      measuring.monitors.push_back(field);
      std::ranges::copy(value.entries, std::back_inserter(measuring.monitor_values));
    });
  }
}

void lower_stop(const Lowering& lowering, const Statement& stop) {
  const Value value = lowering.elaborator.evaluate_measured(stop, "'stop'");
  if (!value.is(Shape::Kind::Boolean)) {
    throw Problem(stop.value().span,
                  fmt::format("'stop' must be a condition, such as 'residual < 1e-8', but this is "
                              "{}; a final time is given by 'end'",
                              lowering.elaborator.algebra.describe(value.shape)));
  }
  lowering.law.measuring.stop = value.entries[0];
  lowering.law.measuring.stop_place = stop.head().place();
}

/// Keeps the readings that a monitor or `stop` needs, and numbers them as Measuring says.
void arrange_readings(Law& law, const MeasuringRequests& requests) {
  Measuring& measuring = law.measuring;
  std::vector<NodeId> roots = measuring.monitor_values;
  if (measuring.stop) roots.push_back(*measuring.stop);
  measuring.has_residual = measuring.stop || law.graph.depends_on(roots, Input::Residual);

  const std::vector<int> needed = indices_in(law.graph, roots, Input::Reading);
  if (needed.empty()) return;
  std::vector<NodeId> renumbered(requests.readings.size());
  int count = 0;
  const auto take = [&](ReadingSubject::Kind kind, int site) {
    std::vector<NodeId> values;
    for (const int index : needed) {
      const ReadingSubject& subject = requests.readings[index];
      if (subject.kind != kind || subject.site != site) continue;
      values.push_back(subject.value);
      renumbered[index] = law.graph.input(Input::Reading, count++);
    }
    return values;
  };
  measuring.integrals = take(ReadingSubject::Kind::Integral, 0);
  measuring.maxima = take(ReadingSubject::Kind::Maximum, 0);
  for (int site = 0; site < std::ssize(requests.sites); ++site) {
    const std::vector<NodeId> formula = take(ReadingSubject::Kind::AtSite, site);
    if (formula.empty()) continue;
    auto& formulas = measuring.formulas;
    const auto number = std::ranges::find(formulas, formula) - formulas.begin();
    if (number == std::ssize(formulas)) formulas.push_back(formula);
    measuring.sites.push_back(requests.sites[site]);
    measuring.sites.back().formula = static_cast<int>(number);
  }
  roots = substitute(law.graph, roots, {{Input::Reading, renumbered}});
  std::copy_n(roots.begin(), measuring.monitor_values.size(), measuring.monitor_values.begin());
  if (measuring.stop) measuring.stop = roots.back();
}

/// Keeps those that an output needs.
void arrange_statistics(Law& law, const MeasuringRequests& requests) {
  std::vector<Measuring::Statistic>& kept = law.measuring.statistics;
  std::vector<NodeId> renumbered(requests.statistics.size());
  for (const int index : indices_in(law.graph, law.output_values, Input::Statistic)) {
    renumbered[index] = law.graph.input(Input::Statistic, static_cast<int>(kept.size()));
    kept.push_back(requests.statistics[index]);
  }
  law.output_values = substitute(law.graph, law.output_values, {{Input::Statistic, renumbered}});
}

void derive_exact_gradient(Law& law) {
  if (law.exact.empty() || !law.graph.depends_on(law.output_values, Input::Gradient)) return;
  for (const NodeId value : law.exact) {
    for (int axis = 0; axis < law.dim; ++axis) {
      try {
        law.exact_gradient.push_back(total_slopes(law.graph, {value}, axis, law.dim)[0]);
      } catch (const NoDerivative&) {
        law.exact_gradient.push_back(law.graph.constant(std::numeric_limits<double>::quiet_NaN()));
      }
    }
  }
}

}  // namespace

void lower_measuring(const Lowering& lowering) {
  lower_monitors(lowering);
  if (const Statement* stop = lowering.definitions.setting("stop")) {
    lowering.attempt(*stop, [&] { lower_stop(lowering, *stop); });
  }
  const Span file = lowering.definitions.file();
  attempt(lowering.report, file, [&] {
    Law& law = lowering.law;
    arrange_readings(law, lowering.elaborator.requests());
    arrange_statistics(law, lowering.elaborator.requests());
    derive_exact_gradient(law);
    if (law.measuring.statistics.size() <= limits::statistics) return;
    throw Problem(file, fmt::format("the outputs follow {} values over time, and the limit is {}; "
                                    "leave some out",
                                    law.measuring.statistics.size(), limits::statistics));
  });
}

}  // namespace dgcc::dsl
