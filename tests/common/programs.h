// Small programs that many tests share, so that their kernels are compiled once.
#pragma once

namespace dgcc::testing {

/// A sine wave carried round a ring, with its exact solution.
constexpr const char* sine_program = R"(param speed = 1
state u
flux u = speed * u
let twice = 2 * u
mesh = interval(0, 1, 8)
periodic left, right
exact = 2 + sin(2 * pi * (x - speed * t))
end = 0.25
output twice
)";

/// Burgers' equation with a shock from the start, so that viscosity and the limiter are at work.
constexpr const char* shock_program = R"(param height = 1
param growth = 0
param width = 1
state u
flux u = u^2 / 2
source u = growth * u^2
positive u
mesh = interval(0, width, 12)
periodic left, right
initial = if x < 0.3 then height else 0.001
end = 0.4
frames = 4
)";

/// Its params bring on each warning of a doubtful result; as it stands, it has none.
constexpr const char* doubtful_program = R"(param base = 1
param ripple = 0
param drift = 0
param floor = 10
param target = -1
param rate = 0
param late_rate = rate
state u
flux u = drift * u + u^2 / 2
positive u + floor
source u = (if u > 0.9 then rate else late_rate) * (target + ripples - u)
let ripples = ripple * max(sin(100 * x), 0)^2
mesh = interval(0, 1, 20)
initial = base + ripples
boundary left = cell_mean
boundary default = self
end = 1
)";

}  // namespace dgcc::testing
