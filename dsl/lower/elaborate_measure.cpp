#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "dsl/lower/elaborator.h"
#include "support/text.h"

namespace dgcc::dsl {
namespace {

/// Where an item is in a list, which gains it unless it has one that `matches`.
template <class Item, class Matches>
int number_in(std::vector<Item>& items, const Item& item, Matches matches) {
  const auto number = std::ranges::find_if(items, matches) - items.begin();
  if (number == std::ssize(items)) items.push_back(item);
  return static_cast<int>(number);
}

BoundaryName measured_boundary(const Expression& label) {
  using enum Expression::Kind;
  if (label.kind == Name || label.kind == Text ||
      (label.kind == Number && parse_integer(label.span.text()))) {
    return boundary_name(label);
  }
  throw Problem(label.span,
                "expected a boundary's name or whole number, as in integral(e, \"wall\"); for a "
                "part of the mesh, write integral(if ... then e else 0)");
}

}  // namespace

Value Elaborator::as_numbers(const Value& value) {
  if (!value.is(Shape::Kind::Boolean)) return algebra.settled(value);
  const Value one = algebra.number(1);
  return algebra.select(value.entries[0], one, algebra.number(0));
}

Value Elaborator::evaluate_measured(const Statement& statement, const std::string& name) {
  // A function may be given the state, to measure it. So only the result is judged, and a second,
  // strict pass finds the name to blame.
  Value value = evaluate(statement.value(), {name, reads::anything, "", &statement});
  if ((graph_.inputs_of(value.entries) & ~reads::monitor) == 0) return value;
  return evaluate(statement.value(), {name, reads::monitor,
                                      "; make one number of it with integral(...), maximum(...), "
                                      "minimum(...) or at(..., point)",
                                      &statement});
}

Value Elaborator::monitor_value(const Statement& monitor) {
  if (monitor.name.text == "residual" && monitor.value().is_name("residual") &&
      definitions_.value(monitor.name) == &monitor) {
    return built_in_value(monitor.name);
  }
  Value value = evaluate_measured(monitor, "a monitor");
  value.is_zero = false;
  return algebra.settled(value);
}

Value Elaborator::visit_in(const Expression& argument, const Frame& frame, const Context& context) {
  Frame inner{context, frame.locals};
  Value value = visit(argument, inner);
  // Local names were worked out under other rules.
  check_reads(value, {std::string(argument.span.text()), argument.span}, context);
  return value;
}

Value Elaborator::call_measure(const Expression& call, Frame& frame) {
  const Word& name = call.words[0];
  const bool is_statistic = name.text.starts_with("time_");
  const NodeId stand_in = graph_.input(is_statistic ? Input::Statistic : Input::Reading);
  check_reads(Value::real(stand_in), name, frame.context);
  return is_statistic ? take_statistic(call, frame) : take_reading(call, frame);
}

int Elaborator::site_of(const Expression& call, Frame& frame) {
  const Expression& where = call.children[1];
  Measuring::Site site{.place = where.span.place()};
  if (call.is_call("at")) {
    const Context context{"a gauge's position", reads::params, "; give it by numbers and params"};
    site.point =
        require(visit_in(where, frame, context), where, Shape::vector(algebra.dim), context.name)
            .entries;
  } else {
    std::transform(call.children.begin() + 1, call.children.end(),
                   std::back_inserter(site.boundaries), measured_boundary);
  }
  return number_in(requests_.sites, site, [&](const Measuring::Site& other) {
    return other.point == site.point &&
           std::ranges::equal(other.boundaries, site.boundaries, [](auto& a, auto& b) {
             return a.name == b.name && a.is_number == b.is_number;
           });
  });
}

Value Elaborator::take_reading(const Expression& call, Frame& frame) {
  using enum ReadingSubject::Kind;
  const std::string& name = call.words[0].text;
  const bool has_site = call.children.size() > 1;
  const Inputs normal = has_site && name == "integral" ? bit(Input::Normal) : 0;
  const Value taken = as_numbers(visit_in(
      call.children[0], frame, {fmt::format("what '{}' takes", name), reads::cell | normal}));
  const auto signed_as_asked = [&](NodeId id) { return name == "minimum" ? graph_.neg(id) : id; };
  ReadingSubject subject{has_site             ? AtSite
                         : name == "integral" ? Integral
                                              : Maximum,
                         0, has_site ? site_of(call, frame) : 0};
  Value result{taken.shape};
  for (const NodeId entry : by_chain_rule(taken.entries)) {
    subject.value = signed_as_asked(entry);
    const int number = number_in(requests_.readings, subject,
                                 [&](const ReadingSubject& other) { return other == subject; });
    result.entries.push_back(signed_as_asked(graph_.input(Input::Reading, number)));
  }
  return result;
}

Value Elaborator::take_statistic(const Expression& call, Frame& frame) {
  const std::string& name = call.words[0].text;
  Value result = as_numbers(
      visit_in(call.children[0], frame, {fmt::format("what '{}' takes", name), reads::cell}));
  result.is_zero = false;
  Measuring::Statistic statistic{.is_average = name == "time_average",
                                 .from = graph_.constant(-std::numeric_limits<double>::infinity()),
                                 .place = call.span.place()};
  if (call.children.size() > 1) {
    const Context context{fmt::format("the time from which '{}' is taken", name), reads::params};
    const Expression& from = call.children[1];
    statistic.from =
        require(visit_in(from, frame, context), from, Shape(), context.name).entries[0];
  }
  const auto signed_as_asked = [&](NodeId id) {
    return name == "time_minimum" ? graph_.neg(id) : id;
  };
  for (NodeId& entry : result.entries) {
    const NodeId present = signed_as_asked(entry);
    statistic.value = by_chain_rule({present})[0];
    const int number = number_in(requests_.statistics, statistic, [&](const auto& other) {
      return other.is_average == statistic.is_average && other.value == statistic.value &&
             other.from == statistic.from;
    });
    const NodeId kept = graph_.input(Input::Statistic, number);
    // Between the nodes, their maxima could interpolate to less than the present value.
    entry = statistic.is_average ? kept : signed_as_asked(graph_.apply(Op::Max, {kept, present}));
  }
  return result;
}

}  // namespace dgcc::dsl
