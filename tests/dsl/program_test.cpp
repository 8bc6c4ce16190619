#include "tests/common/files.h"
#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

using dgcc::testing::TemporaryFolder;

std::string errors_of_file(const std::filesystem::path& path) {
  try {
    Program::from_file(path).lower(1);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Program, ReadsItsSettings) {
  const Program text = program(
      "use advection\nparam n = 3\norder = n + 1; quadrature = 3 * n; end = 1 / 4; frames = 0.3 / "
      "0.1\n"
      "integrator = dp54; tolerance = 1e-7; viscosity.detector = persson; viscosity.scale = 0.5\n"
      "mesh = box([0, -1, 0], [1, n, 2], [n, 1, 2 * dim], hex)");
  const Settings settings = text.lower(3).settings;
  EXPECT_EQ(std::tuple(settings.order, settings.quadrature, settings.end, settings.frames),
            std::tuple(4, 9, 0.25, 3));
  EXPECT_EQ(std::tuple(settings.integrator, settings.tolerance, settings.detector,
                       settings.viscosity_scale),
            std::tuple(Integrator::Dp54, 1e-7, Detector::Persson, 0.5));
  const MeshRequest mesh = text.mesh();
  EXPECT_EQ(mesh.kind, MeshRequest::Kind::Hex);
  EXPECT_EQ(mesh.high, (std::array<double, 3>{1, 3, 2}));
  EXPECT_EQ(mesh.cells, (std::array<long long, 3>{3, 1, 6}));
}

TEST(Program, OptionsReplaceParamsAndSettings) {
  const Program base =
      program("use euler\nparam n = 10\nmesh = interval(0, 1, n)\nexact = gas(1, 0, 1)");
  const Program changed =
      base.with({{"n", "20"}, {"viscosity.scale", "2"}, {"riemann", "hllc"}})
          .with(
              {{"n", "30"}, {"viscosity.sensor", "rho, p"}, {"manufactured", "gas(2 + t, 0, 1)"}});
  const Lowered lowered = changed.lower(1);
  EXPECT_EQ(base.mesh().cells[0], 10);
  EXPECT_EQ(changed.mesh().cells[0], 30);
  EXPECT_EQ(lowered.settings.viscosity_scale, 2);
  EXPECT_EQ(lowered.law.sensors.size(), 2);
  EXPECT_TRUE(near(values(lowered.law, lowered.law.source, {}), {1, 0, 0}));
  for (const char* path : {"it's (é).msh", "\"it's (é).msh\"", "“it's (é).msh”"}) {
    EXPECT_EQ(base.with({{"mesh", path}}).mesh().file, "it's (é).msh");
  }
}

TEST(Program, AnOptionsErrorsPointIntoIt) {
  EXPECT_EQ(
      errors_of("use euler", 1, {{"gamma", "1 + pii"}}),
      "--set:1:11: error: unknown name 'pii'; did you mean 'pi'?\ngamma=1 + pii\n          ^~~");
  EXPECT_TRUE(contains(errors_of("use euler", 1, {{"gama", "1"}}), "did you mean 'gamma'?"));
  EXPECT_TRUE(
      contains(errors_of("use euler", 1, {{"scale", "1"}}), "did you mean 'viscosity.scale'?"));
  EXPECT_TRUE(contains(errors_of("use euler", 1, {{"p", "1"}}), "'p' is not a param"));
  EXPECT_TRUE(contains(errors_of("use euler", 1, {{"gamma", "1,4"}}), "write 1.4"));
  EXPECT_TRUE(contains(errors_of("use euler", 1, {{"end", ""}}), "expected an expression"));
}

TEST(Program, TheUsingFileHasTheLastWord) {
  const TemporaryFolder folder;
  folder.write("a b/base.claw",
               "use euler\nparam gamma = 2\norder = 2\nmesh = \"m.msh\"\n"
               "boundary left, right = wall\nperiodic top, bottom");
  const Program main = Program::from_file(folder.write(
      "main.claw",
      "param gamma = 3\nuse \"a b/base.claw\"\nuse euler\npositive p\nflux rho = 2 * m\n"
      "boundary left, top = self"));
  const Lowered lowered = main.lower(1);
  const Law& law = lowered.law;
  EXPECT_EQ(main.mesh().file, folder / "a b/m.msh");
  EXPECT_EQ(lowered.settings.order, 2);
  EXPECT_EQ(law.param_values, Numbers{3});
  EXPECT_EQ(law.positive.size(), 1);
  EXPECT_EQ(values(law, law.flux, {.state = {1, 4, 20}})[0], 8);
  ASSERT_EQ(law.boundaries[0].names.size(), 1);
  EXPECT_EQ(law.boundaries[0].names[0].name, "right");
  EXPECT_TRUE(law.periodic.empty());
}

TEST(Program, UsersNamesDoNotChangeTheLibrary) {
  const PointValues face{.state = {1, 1, 3}, .outside = {2, 0, 4}, .normal = {1}};
  const Law plain = law_of("use euler\nriemann = hll");
  const Law hiding =
      law_of("use euler\nriemann = hll\nfn sqrt(a) = 0\nlet hll_fan = 1\nfn hllc(a) = a");
  EXPECT_EQ(values(hiding, hiding.riemann, face), values(plain, plain.riemann, face));
  const Law own = law_of("use euler\nfn hll(L, R) = R\nriemann = hll");
  EXPECT_EQ(values(own, own.riemann, face), face.outside);
}

TEST(Program, AnErrorShowsTheChainOfUse) {
  const TemporaryFolder folder;
  folder.write("inner.claw", "use burgers\nlet a = b");
  folder.write("middle.claw", "\nuse \"inner.claw\"");
  const std::string errors = errors_of_file(folder.write("main.claw", "\n\nuse \"middle.claw\""));
  for (const char* part :
       {"inner.claw:2:9: error", "middle.claw:2:5: note", "main.claw:3:5: note"}) {
    EXPECT_TRUE(contains(errors, part));
  }
}

TEST(Program, RefusesCyclesAndWhatIsNoProgram) {
  const TemporaryFolder folder;
  folder.write("sub/b.claw", "use \"../sub/../a.claw\"");
  EXPECT_TRUE(
      contains(errors_of_file(folder.write("a.claw", "use \"sub/b.claw\"")), "form a cycle"));
  EXPECT_TRUE(contains(errors_of_file(folder / "none.claw"), "No such file"));
  EXPECT_TRUE(contains(errors_of_file(folder.path()), "is a folder"));
  EXPECT_TRUE(contains(errors_of_file(folder.write("zip.claw", "PK\3\4")), "not a text file"));
  EXPECT_TRUE(contains(errors_of_file(folder.write("big.claw", std::string(2 << 20, '#'))),
                       "larger than the limit"));
}

TEST(Program, ReadsEveryEncodingAndLineEnding) {
  const auto wide = [](const std::u16string& text, bool is_big_endian) {
    std::string bytes;
    for (const char16_t c : text) {
      bytes += static_cast<char>(is_big_endian ? c >> 8 : c);
      bytes += static_cast<char>(is_big_endian ? c : c >> 8);
    }
    return bytes;
  };
  const std::u16string text = u"use burgers\r\nparam é = 2 – 5";
  for (const std::string& bytes :
       {std::string("use burgers\nparam é = 2 – 5\n"),
        std::string("\uFEFFuse burgers\rparam é = 2 – 5"),
        std::string("use burgers\r\nparam \xE9 = 2 \x96 5\r\n"),
        std::string("use burgers # \xA9\nparam é = 2 – 5"), wide(text, false), wide(text, true),
        wide(u"\uFEFF" + text, false), wide(u"\uFEFF" + text, true)}) {
    const Law law = law_of(bytes);
    EXPECT_EQ(law.param_names.back(), "é");
    EXPECT_EQ(law.param_values.back(), -3);
  }
}

}  // namespace
}  // namespace dgcc::dsl
