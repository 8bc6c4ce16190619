// Faults in what a program measures, all found before anything is compiled.
#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

constexpr const char* resting_gas =
    "use euler; mesh = rectangle([0, 0], [1, 1], [2, 2], quad); initial = gas(1, 0, 1); boundary "
    "default = wall\n";

TEST(MeasuringFault, HasAPlaceACauseAndARemedy) {
  const struct {
    const char *text, *place, *phrase;
  } faults[] = {
      {"monitor a = at(p, [0.5, 2])", "2:19",
       "this gauge, (0.5, 2), is outside the mesh, which spans (0, 0) to (1, 1)"},
      {"monitor a = at(p, 0.5)", "2:19", "a gauge's position must be a vector of 2"},
      {"monitor a = at(p, [t, 0])", "2:20", "cannot depend on the time"},
      {"monitor a = integral(p, \"foil\")", "2:25",
       "no boundary 'foil'; the mesh's boundaries are 'left' (1), 'right' (2)"},
      {"monitor a = integral(p, x < 1)", "2:25", "integral(if ... then e else 0)"},
      {"monitor a = b + 1\nmonitor b = 2 * a", "3:17", "'a' is defined in terms of itself"},
      {"monitor a = 2 * p", "2:17", "make one number of it with integral(...)"},
      {"monitor a = integral(p * normal)", "2:26", "an integral over a boundary"},
      {"monitor a = integral(p)\nmonitor b = maximum(p - a)", "3:25",
       "outside any other measurement"},
      {"fn f(e) = maximum(e)\nmonitor a = f(residual)", "2:19", "outside any other measurement"},
      {"monitor a = maximum(p, 1)", "2:13", "max(p, 1)"},
      {"monitor a = integral(m), a_x = 1", "2:26", "two monitors would have the column 'a_x'"},
      {"monitor gamma = at(E, [0, 0])", "2:9", "'gamma' is already defined"},
      {"monitor a = 1; param a = 2", "2:22", "'a' is already defined"},
      {"monitor a = 1, a = 2", "2:16", "'a' is already defined"},
      {"monitor p = 2 * p", "2:17", "make one number of it"},
      {"monitor integral(p)", "2:9", "a monitor needs a name"},
      {"monitor = integral(p)", "2:1", "'monitor NAME = ...'"},
      {"let all = integral(rho)\nmonitor a = initial.all", "3:21", "no other state has it"},
      {"monitor a = maximum(time_maximum(p))", "2:21", "with 'output'"},
      {"monitor.every = 0", "2:17", "must be a time above 0"},
      {"end = 1; frames.every = 1e-9", "2:25", "at most 1000000 times"},
      {"source E = residual", "2:12", "only in 'monitor' and 'stop'"},
      {"output share = p / integral(p)", "2:20", "only in 'monitor' and 'stop'"},
      {"output a = time_average(p, t)", "2:28", "cannot depend on the time"},
      {"output a = time_average(p, sqrt(-gamma))", "2:12", "is not a number"},
      {"stop = 1e-8", "2:8", "must be a condition"},
      {"stop = p < 0", "2:8", "minimum(...)"},
      {"stop = residual < 1e-8; frames = 4", "2:34", "'frames.every = 0.5'"},
      {"flux E = u * div(u)", "2:14", "stand only in a diffusive flux"},
      {"positive curl(u)", "2:10", "stand only in a diffusive flux"},
      {"output a = curl(p)", "2:17", "a vector of 2 or 3 entries, but this is a real"},
      {"output a = div(p)", "2:16", "'div' takes a vector"},
      {"output a = div(grad(p))", "2:16", "another 'grad'"}};
  for (const auto& [text, place, phrase] : faults) {
    const std::string message = message_of<InputError>(
        [&] { check(Program::from_text(resting_gas + std::string(text), "case.claw")); });
    EXPECT_CONTAINS(message, std::string("case.claw:") + place + ": error: ");
    EXPECT_CONTAINS(message, phrase);
  }
}

TEST(MeasuringFault, NoneIsFoundInTheManualsListing) {
  const std::string page = read_file(source_file("docs/measuring.md"));
  const std::size_t start = page.find("```claw\n") + 8;
  EXPECT_TRUE(
      check(Program::from_text(page.substr(start, page.find("```", start) - start))).empty());
}

}  // namespace
}  // namespace dgcc::testing
