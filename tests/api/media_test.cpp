// What programs with fields and products are told, before any kernel is compiled.
#include "tests/common/backends.h"
#include "tests/common/errors.h"
#include "tests/common/files.h"

namespace dgcc::testing {
namespace {

Program on_a_line(const std::string& text) {
  return Program::from_text(text + "\nmesh = interval(0, 1, 10)\nperiodic left, right\nend = 1");
}

std::string media_refusal(const std::string& text) {
  return message_of<InputError>([&] { check(on_a_line(text)); });
}

std::string media_warnings(const std::string& text) {
  std::string all;
  for (const Diagnostic& warning : check(on_a_line(text))) all += warning.text();
  return all;
}

const std::string still_water = "use shallow_water\ninitial = water(1, 0)\n";

TEST(Media, AProgramKeepsItsOwnNames) {
  for (const char* own : {"param bed = 1", "let manning = x", "let surface = h", "fn bed(a) = a",
                          "state bed; flux bed = 0; output manning = bed, surface = h"}) {
    EXPECT_NO_THROW(check(on_a_line(still_water + own))) << own;
  }
  EXPECT_EQ(media_warnings(R"(param field = 1; param equilibrium = 2
      fn grid(a) = a; fn region(a) = a
      state u; flux u = field * grid(u) * region(equilibrium); initial = 1)"),
            "");
}

TEST(Media, AFieldThatTheLawDoesNotSeeGetsAWarning) {
  EXPECT_CONTAINS(media_warnings(still_water + "let bed = x\noutput bed"),
                  "write 'field bed = ...'");
  EXPECT_EQ(media_warnings(still_water + "let bed = sin(x)\nsource q = -g * h * grad(bed)"), "");
  EXPECT_CONTAINS(media_warnings(still_water + "field bed = x\nsource q = -q"),
                  "write 'source q += ...'");
  EXPECT_EQ(media_warnings(still_water + "field bed = x\nsource q += -q"), "");
  EXPECT_CONTAINS(media_warnings(still_water + "field bottom = x"),
                  "nothing reads the field 'bottom'");
}

TEST(Media, FaultsAreNamed) {
  const std::string scalar = "state u\nflux u = u\ninitial = 1\n";
  EXPECT_CONTAINS(media_refusal(scalar + "field k = t"), "a field cannot depend on the time");
  EXPECT_CONTAINS(media_refusal(scalar + "field k = u"), "a field cannot depend on the state");
  EXPECT_CONTAINS(media_refusal(scalar + "source u = abs(grad(u)[0])"),
                  "must be linear in the derivatives");
  EXPECT_CONTAINS(media_refusal(scalar + "source u = if region(\"rock\") then 1 else 0"), "rock");
  EXPECT_CONTAINS(media_refusal(scalar + "source u = grid(\"absent.asc\")"), "absent.asc");
  EXPECT_CONTAINS(media_refusal(scalar + "field k = log(x - 0.5)\nsource u = k"), "k is ");
  EXPECT_CONTAINS(
      media_refusal("use acoustics\ninitial = 0\nfield density = if x < 0.5 then 1 else 0"),
      "not finite");
  EXPECT_CONTAINS(media_refusal(still_water + "field bed = [1, 2]"), "'bed' must be a real");
}

TEST(Media, AMeshOffItsGridIsRefused) {
  const TemporaryFolder folder;
  const std::string file = folder.write("short.csv", "x,z\n0,1\n0.1,2\n0.2,3\n").string();
  const std::string message = media_refusal(still_water + "field bed = grid(\"" + file + "\")");
  EXPECT_CONTAINS(message, "program.claw:3:13");
  EXPECT_CONTAINS(message, "short.csv");
}

TEST(Media, HyperbolicityIsCheckedWithTheProductsInEachMaterial) {
  const std::string law = "state a, b\nflux a = b\nsource b = -k * grad(a)\ninitial = 0\n";
  EXPECT_EQ(media_warnings(law + "field k = if x < 0.9 then 1 else 2"), "");
  const std::string message = media_refusal(law + "field k = if x < 0.9 then 1 else -2");
  EXPECT_CONTAINS(message, "not hyperbolic");
  EXPECT_CONTAINS(message, "in the medium (k = -2)");
  EXPECT_CONTAINS(media_refusal(law + "field k = 1 + 3 * x\nwavespeed = 1"),
                  "wavespeed is too low");
}

TEST(Media, ANumericalFluxMustTreatTheSidesCoefficientsAlike) {
  const std::string law = "state u\nfield k = 1 + x\nflux u = k * u\ninitial = 1\nriemann = f\n";
  EXPECT_EQ(media_warnings(law + "fn f(L, R) = k * normal[0] * (L.u + R.u) / 2"), "");
  EXPECT_CONTAINS(media_refusal(law + "fn f(L, R) = L.k * normal[0] * (L.u + R.u) / 2"),
                  "not conservative");
}

}  // namespace
}  // namespace dgcc::testing
