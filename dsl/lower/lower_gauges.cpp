#include <fmt/core.h>

#include <algorithm>

#include "dsl/lower/call_advice.h"
#include "dsl/lower/lower.h"
#include "dsl/lower/setting_reader.h"

namespace dgcc::dsl {
namespace {

constexpr int most_gauges = 1'000'000;

class GaugeSetReader {
 public:
  GaugeSetReader(const Definitions& definitions, Elaborator& constants)
      : definitions_(definitions), reader_{constants}, dim_(constants.algebra.dim) {}

  GaugeSet read(const Expression& value) const {
    GaugeSet set{.place = value.span.place()};
    if (value.kind == Expression::Kind::Text) {
      set.file = SettingReader::path(value.words[0]);
    } else if (is_gauge_pattern(definitions_, value)) {
      read_pattern(value, set);
    } else {
      set.origin = position(value);
    }
    return set;
  }

 private:
  GaugeSet::Position position(const Expression& value) const {
    const bool is_real = dim_ == 1 && value.kind != Expression::Kind::List;
    GaugeSet::Position point{};
    std::ranges::copy(
        reader_.reals(value, "a gauge's position", is_real ? Shape() : Shape::vector(dim_)),
        point.begin());
    return point;
  }

  void read_pattern(const Expression& call, GaugeSet& set) const {
    const int sides = call.is_call("line") ? 1 : 2;
    if (sides > dim_) throw Problem(call.span, "a 1D mesh has no plane; write line(from, to, n)");
    if (std::ssize(call.children) != sides + 2 || has_named_argument(call)) {
      throw Problem(call.span, sides == 1
                                   ? "'line' takes its two ends and the number of points, as in "
                                     "line(from, to, 100)"
                                   : "'plane' takes a corner, the two corners next to it, and the "
                                     "points along each side, as in plane(corner, a, b, [40, 25])");
    }
    set.origin = position(call.children[0]);
    const Expression& last = call.children.back();
    const std::string what = "the number of points";
    const std::vector<double> counts =
        reader_.reals(last, what, sides == 1 ? Shape() : Shape::vector(2));
    for (int side = 0; side < sides; ++side) {
      set.ends[side] = position(call.children[1 + side]);
      set.counts[side] = static_cast<int>(
          SettingReader::whole(counts[side], last.span, what, 2, most_gauges / set.counts[0]));
    }
  }

  const Definitions& definitions_;
  SettingReader reader_;
  int dim_;
};

BoundaryName gauged_boundary(const Expression& label) {
  if (label.kind == Expression::Kind::Name || label.kind == Expression::Kind::Text) {
    return {label.words[0].text, false, label.span.place()};
  }
  if (label.kind != Expression::Kind::Number) {
    throw Problem(
        label.span,
        "'gauges.boundary' takes boundaries' names or numbers, as in foil, \"far side\", 7");
  }
  const long long number =
      SettingReader::whole(label.number, label.span, "a boundary's number", 0, INT32_MAX);
  return {std::to_string(number), true, label.span.place()};
}

}  // namespace

bool is_gauge_pattern(const Definitions& definitions, const Expression& value) {
  return (value.is_call("line") || value.is_call("plane")) &&
         !definitions.function(value.words[0]) && !definitions.cpp_function(value.words[0]);
}

GaugeRequest lower_gauges(const Definitions& definitions, Elaborator& constants, Report& report) {
  const auto for_each_value = [&](const char* name, const auto& read) {
    const Statement* setting = definitions.setting(name);
    if (!setting) return;
    try {
      for (const Expression& value : setting->values) {
        attempt(report, setting->head(), [&] { read(value); });
      }
    } catch (const NotMeasured&) {
      return;  // The rest come when the program is lowered with its measurements.
    }
  };
  GaugeRequest request;
  const GaugeSetReader reader(definitions, constants);
  for_each_value("gauges.points", [&](auto& value) { request.sets.push_back(reader.read(value)); });
  for_each_value("gauges.boundary",
                 [&](auto& value) { request.boundaries.push_back(gauged_boundary(value)); });
  for_each_value("gauges.every", [&](const Expression& value) {
    request.at_every_step = SettingReader::word(value, "'gauges.every'", {"frame", "step"}) == 1;
    if (definitions.setting("gauges.points")) return;
    throw Problem(value.span,
                  "'gauges.every' is for 'gauges.points', which is not given; add that, "
                  "or remove this");
  });
  return request;
}

}  // namespace dgcc::dsl
