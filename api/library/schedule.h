// Times that come at even intervals.
#pragma once

#include "dsl/settings.h"

namespace dgcc::api {

/// The first multiple of `interval` after `t`. One that differs from `t` by round-off is past.
double next_multiple(double interval, double t);

/// When the next frame is due; infinity if never.
double next_frame_time(const dsl::Settings& settings, double t);
bool is_frame_time(const dsl::Settings& settings, double t);

/// `wanted`, or `limit` if that comes first or is the same but for round-off.
double no_later_than(double limit, double wanted);

}  // namespace dgcc::api
