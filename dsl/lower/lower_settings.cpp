#include <fmt/core.h>

#include "dsl/limits.h"
#include "dsl/lower/lower.h"
#include "dsl/lower/setting_reader.h"

namespace dgcc::dsl {
namespace {

constexpr int highest_order[] = {0, 15, 10, 7};  // By dimension.
constexpr int highest_quadrature = 60;
constexpr int most_frames = 1'000'000;
constexpr int most_rows = 100'000'000;

}  // namespace

Settings lower_settings(const Definitions& definitions, Elaborator& constants, Report& report) {
  using Read = std::function<void(const Expression& value, const std::string& what)>;
  const auto read = [&](const std::string& name, const Read& action) {
    const Statement* setting = definitions.setting(name);
    if (!setting) return;
    try {
      attempt(report, setting->head(), [&] { action(setting->value(), "'" + name + "'"); });
    } catch (const NotMeasured&) {
      return;  // It keeps its default until the program is lowered with its measurements.
    }
  };
  const SettingReader reader{constants};
  const auto whole = [&](const Expression& value, const std::string& what, int highest,
                         const std::string& note = "") {
    return static_cast<int>(
        SettingReader::whole(reader.real(value, what), value.span, what, 1, highest, note));
  };
  const auto not_negative = [&](const Expression& value, const std::string& what) {
    const double number = reader.real(value, what);
    if (number >= 0) return number;
    throw Problem(value.span, fmt::format("{} cannot be negative, but this is {}", what, number));
  };

  Settings settings;
  const int dim = constants.algebra.dim;
  read("order", [&](auto& value, auto& what) {
    settings.order = whole(value, what, highest_order[dim], fmt::format(" in {}D", dim));
  });
  read("quadrature", [&](auto& value, auto& what) {
    settings.quadrature = whole(value, what, highest_quadrature);
  });
  read("adapt", [&](auto& value, auto& what) {
    if (constants.evaluate(value, {what, reads::params}).is(Shape::Kind::Boolean)) {
      throw Problem(value.span,
                    "'adapt' is how many times a cell may be halved, and no condition; write "
                    "'adapt = 3', or 'adapt = 0' for a fixed mesh");
    }
    settings.adapt = static_cast<int>(
        SettingReader::whole(reader.real(value, what), value.span, what, 0, limits::halvings));
  });
  read("frames", [&](auto& value, auto& what) {
    settings.frames = whole(value, what, most_frames);
    if (settings.frames == 1 || !definitions.setting("stop") || definitions.setting("end") ||
        definitions.setting("frames.every")) {
      return;
    }
    throw Problem(value.span,
                  "without 'end', there is no span to share among the frames; give the time "
                  "between them, as in 'frames.every = 0.5'");
  });
  read("end", [&](auto& value, auto& what) { settings.end = not_negative(value, what); });
  const auto interval = [&](const Expression& value, const std::string& what, int most) {
    const double time = reader.real(value, what);
    if (time > 0 && settings.end.value_or(0) / time <= most) return time;
    throw Problem(
        value.span,
        fmt::format("{} must be a time above 0 that fits into 'end' at most {} times, but "
                    "this is {}",
                    what, most, time));
  };
  read("frames.every", [&](auto& value, auto& what) {
    settings.frames_every = interval(value, what, most_frames);
  });
  read("monitor.every",
       [&](auto& value, auto& what) { settings.monitor_every = interval(value, what, most_rows); });
  read("viscosity.scale",
       [&](auto& value, auto& what) { settings.viscosity_scale = not_negative(value, what); });
  read("viscosity.detector", [&](auto& value, auto& what) {
    settings.detector = static_cast<Detector>(
        SettingReader::word(value, what, {"auto", "decay", "persson", "none"}));
  });
  read("integrator", [&](auto& value, auto& what) {
    settings.integrator =
        static_cast<Integrator>(SettingReader::word(value, what, {"bs32", "ssp43", "dp54", "rkc"}));
  });
  read("tolerance", [&](auto& value, auto& what) {
    settings.tolerance = reader.real(value, what);
    if (*settings.tolerance > 0) return;
    throw Problem(value.span, "'tolerance' must be above 0, such as 1e-5");
  });
  return settings;
}

}  // namespace dgcc::dsl
