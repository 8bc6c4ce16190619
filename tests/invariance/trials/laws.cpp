#include "tests/invariance/trials/laws.h"

#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

using enum Rank;

constexpr Powers pure{};
constexpr Powers velocity{1, -1};
constexpr Powers frequency{0, -1};
constexpr Powers first{0, 0, 1};
constexpr Powers second{0, 0, 0, 1};
constexpr Powers third{0, 0, 0, 0, 1};

constexpr Powers operator*(Powers a, const Powers& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += b[i];
  return a;
}
constexpr Powers raised(Powers a, double exponent) {
  for (double& power : a) power *= exponent;
  return a;
}
constexpr Powers operator/(const Powers& a, const Powers& b) { return a * raised(b, -1); }

constexpr Powers momentum = first * velocity;
constexpr Powers energy = momentum * velocity;

std::vector<TrialLaw> library_laws() {
  constexpr Powers magnetic = raised(energy, 0.5);
  return {
      {.name = "advection",
       .variables = {{"u", Real, first, -1, 1}},
       .params = {{"velocity", Vector, velocity}},
       .faintest = 0,
       .carrier = "velocity"},
      {.name = "burgers",
       .variables = {{"u", Real, first, -1, 1}},
       .params = {{"direction", Vector, velocity / first}},
       .faintest = 0,
       .carrier = "direction * u / 2"},
      {.name = "buckley_leverett",
       .variables = {{"s", Real, pure, 0.05, 1}},
       .params = {{"velocity", Vector, velocity}},
       .faintest = 0,
       .carrier = "velocity * s / (s^2 + viscosity_ratio * (1 - s)^2)",
       .carrier_outruns_waves = true},
      {.name = "wave",
       .variables = {{"u", Real, first, -1, 1}, {"v", Vector, first, 0, 1}},
       .params = {{"c", Real, velocity}},
       .faintest = 0,
       .has_wall = true},
      {.name = "maxwell",
       .variables = {{"E", Vector3, first, 0, 1}, {"H", AxialVector3, second, 0, 1}},
       .params = {{"permittivity", Real, second / first / velocity},
                  {"permeability", Real, first / second / velocity}},
       .faintest = 0,
       .has_wall = true},
      {.name = "shallow_water",
       .variables = {{"h", Real, first, 0.2, 1}, {"q", Vector, momentum, 0, 0.2}},
       .params = {{"g", Real, velocity * velocity / first}, {"dry_depth", Real, first, 1e-6}},
       .faintest = 0,
       .has_wall = true,
       .carrier = "u"},
      {.name = "euler",
       .variables = {{"rho", Real, first, 0.2, 1},
                     {"m", Vector, momentum, 0, 0.3},
                     {"E", Real, energy, 0.3, 2}},
       .faintest = 1e-3,
       .has_wall = true,
       .carrier = "u"},
      {.name = "navier_stokes",
       .variables = {{"rho", Real, first, 0.2, 1},
                     {"m", Vector, momentum, 0, 0.3},
                     {"E", Real, energy, 0.3, 2}},
       .params = {{"mu", Real, momentum * Powers{1}, 3e-3}},
       .faintest = 1e-3,
       .has_wall = true,
       .carrier = "u"},
      {.name = "mhd",
       .variables = {{"rho", Real, first, 0.4, 1},
                     {"m", Vector3, momentum, 0, 0.3},
                     {"B", Vector3, magnetic, 0, 0.6},
                     {"E", Real, energy, 0.6, 1.5},
                     {"psi", Real, magnetic * velocity}},
       .params = {{"cleaning_speed", Real, velocity, 1, true},
                  {"cleaning_rate", Real, frequency, 5, true}},
       .carrier = "if dim == 1 then [u[0]] else if dim == 2 then [u[0], u[1]] else u"},
  };
}

std::vector<TrialLaw> users_laws() {
  return {
      {.name = "traffic",
       .variables = {{"cars", Real, first, 0.05, 1}},
       .params = {{"top_speed", Vector, velocity}, {"jam", Real, first}},
       .faintest = 0,
       .carrier = "top_speed * (1 - cars / jam)",
       .carrier_outruns_waves = true},
      {.name = "aw_rascle",
       .variables = {{"cars", Real, first, 0.4, 1}, {"eagerness", Real, first * second, 0.5, 0.7}},
       .params = {{"road", Vector, velocity / second},
                  {"caution", Real, second / first / first, 0.5}},
       .carrier = "road * speed"},
      {.name = "settling",
       .variables = {{"solids", Real, first, 0.05, 0.8}},
       .params = {{"fall", Vector, velocity, 2}, {"packed", Real, first}},
       .faintest = 0},
      {.name = "runoff",
       .variables = {{"depth", Real, first, 0.1, 1}},
       .params = {{"conveyance", Vector, velocity / raised(first, 2.0 / 3)},
                  {"rain", Real, first * frequency, 0.1}},
       .faintest = 0,
       .carrier = "conveyance * max(depth, 0)^(2 / 3)"},
      {.name = "chromatography",
       .variables = {{"a", Real, first, 0.05, 1}, {"b", Real, second, 0.05, 1}},
       .params = {{"flow", Vector, velocity, 2},
                  {"affinity_a", Real, pure / first},
                  {"affinity_b", Real, pure / second, 2}},
       .faintest = 0},
      {.name = "artery",
       .variables = {{"A", Real, first, 0.3, 1}, {"Q", Vector, momentum, 0, 0.2}},
       .params = {{"stiffness", Real, velocity * velocity / raised(first, 0.5), 2},
                  {"friction", Real, first * frequency, 0.2}},
       .has_wall = true,
       .carrier = "u"},
      {.name = "pipeline",
       .variables = {{"G", Vector, momentum, 0, 0.3}, {"density", Real, first, 0.4, 1}},
       .params = {{"sound", Real, velocity}},
       .carrier = "u"},
      {.name = "ultrasound",
       .variables = {{"v", Vector, first, 0, 1}, {"pressure", Real, second, -1, 1}},
       .params = {{"density", Real, second / first / velocity},
                  {"bulk_modulus", Real, second / first * velocity}},
       .faintest = 0,
       .has_wall = true},
      {.name = "telegraph",
       .variables = {{"voltage", Real, first, -1, 1}, {"current", Vector, second, 0, 1}},
       .params = {{"inductance", Real, first / second / velocity},
                  {"capacitance", Real, second / first / velocity},
                  {"resistance", Real, first / second / velocity * frequency, 0.5}},
       .faintest = 0},
      {.name = "rubber",
       .variables = {{"strain", Real, first, -1, 1}, {"v", Vector, momentum, 0, 0.5}},
       .params = {{"modulus", Real, velocity * velocity, 0.5},
                  {"hardening", Real, velocity * velocity / first / first, 0.5}},
       .faintest = 0},
      {.name = "combustion",
       .variables = {{"rho", Real, first, 0.3, 1},
                     {"m", Vector, momentum, 0, 0.3},
                     {"E", Real, second, 0.5, 2},
                     {"fuel", Real, third, 0, 0.3}},
       .params = {{"work_per_heat", Real, energy / second},
                  {"heat_of_fuel", Real, second / third},
                  {"rate", Real, frequency, 2},
                  {"ignition", Real, velocity * velocity}},
       .faintest = 1e-2,
       .carrier = "u"},
      {.name = "gravity_flood",
       .variables = {{"s", Real, pure, 0.1, 1}},
       .params = {{"pumping", Vector, velocity, 0.5}, {"sinking", Vector, velocity, 3}},
       .faintest = 0},
  };
}

}  // namespace

std::string TrialLaw::text() const {
  return read_file(source_file(is_in_library ? "dsl/laws" : "tests/invariance/laws") /
                   (name + ".claw"));
}

const std::vector<TrialLaw>& trial_laws() {
  static const std::vector<TrialLaw> all = [] {
    std::vector<TrialLaw> laws = library_laws();
    for (TrialLaw& law : laws) law.is_in_library = true;
    for (const TrialLaw& law : users_laws()) laws.push_back(law);
    return laws;
  }();
  return all;
}

}  // namespace dgcc::testing
