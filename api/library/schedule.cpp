#include "api/library/schedule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/text.h"

namespace dgcc::api {
namespace {

constexpr double time_round_off = 2 * std::numeric_limits<double>::epsilon();

/// 0.1 for a third of 0.3, which would otherwise be 0.09999999999999999.
double without_round_off(double t) {
  const double short_form = parse_real(fmt::format("{:.12g}", t)).value_or(t);
  return std::abs(short_form - t) <= time_round_off * t ? short_form : t;
}

}  // namespace

double next_multiple(double interval, double t) {
  const double passed = t / interval;
  const double number = std::floor(passed + 16 * time_round_off * std::abs(passed)) + 1;
  return without_round_off(number * interval);
}

double no_later_than(double limit, double wanted) {
  return wanted + 4 * time_round_off * std::abs(wanted) < limit ? wanted : limit;
}

/// Frames are evenly spaced from time 0 to the end. After a restart with another end, one that
/// differs from the present time by round-off would be a double.
double next_frame_time(const dsl::Settings& settings, double t) {
  const double end = settings.end.value_or(HUGE_VAL);
  if (settings.frames_every) return no_later_than(end, next_multiple(*settings.frames_every, t));
  if (!settings.end) return end;
  const double number = std::max(std::floor(t / end * settings.frames + 1e-6), -1.0) + 1;
  return number < settings.frames ? without_round_off(end * number / settings.frames) : end;
}

bool is_frame_time(const dsl::Settings& settings, double t) {
  if (!settings.end && !settings.frames_every) return false;
  const double spacing =
      settings.frames_every ? *settings.frames_every : *settings.end / settings.frames;
  return t == settings.end || next_frame_time(settings, t - spacing / 2) == t;
}

}  // namespace dgcc::api
