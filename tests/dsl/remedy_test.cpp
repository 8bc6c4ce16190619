// A beginner's mistakes: each remedy is applied, just as the message gives it.
#include <fmt/format.h>

#include <random>
#include <sstream>

#include "support/text.h"
#include "tests/dsl/programs.h"

namespace dgcc::dsl {
namespace {

struct Reading {
  std::vector<Diagnostic> messages;
  std::string meaning;  ///< All that a solve would depend on. Empty after an error.
};

Reading read_program(const std::string& text, const std::vector<Override>& options = {}) {
  try {
    const Program parsed = program(text).with(options);
    const MeshRequest mesh = parsed.mesh();
    using enum MeshRequest::Kind;
    const int dim = mesh.kind == Interval ? 1 : mesh.kind == Tet || mesh.kind == Hex ? 3 : 2;
    const Lowered lowered = parsed.lower(dim);
    const Law& law = lowered.law;
    const Settings& settings = lowered.settings;
    std::vector<NodeId> roots = {law.wavespeed};
    for (const auto* part :
         {&law.flux, &law.source, &law.riemann, &law.initial, &law.exact, &law.output_values}) {
      roots.insert(roots.end(), part->begin(), part->end());
    }
    for (const Boundary& each : law.boundaries) {
      roots.insert(roots.end(), each.outside.begin(), each.outside.end());
    }
    Numbers state(law.components, 0.7);
    state.back() = 9;
    const Numbers numbers = values(law, roots,
                                   {.state = state,
                                    .outside = Numbers(state.size(), 0.9),
                                    .position = {0.3, 0.2, 0.1},
                                    .normal = {1, 0, 0}});
    return {lowered.warnings,
            fmt::format("{} {} {} {} {} {} {} {} {}", fmt::join(numbers, ","),
                        fmt::join(mesh.cells, ","), mesh.file.string(), law.periodic.size(),
                        settings.order, settings.end.value_or(-1), settings.tolerance.value_or(-1),
                        settings.frames, settings.viscosity_scale)};
  } catch (const InputError& error) {
    return {error.diagnostics()};
  }
}

std::string all_messages(const Reading& reading) {
  std::string text;
  for (const Diagnostic& message : reading.messages) text += message.text() + "\n";
  return text;
}

std::vector<std::string> lines_in(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

struct Mistake {
  std::string typed;
  std::string mended;
  std::string cause;  ///< A part of the message.
};

/// The mistake's lines follow `rest`.
void expect_remedies(const std::string& rest, const std::vector<Mistake>& mistakes) {
  const std::size_t first = lines_in(rest).size();
  for (const Mistake& mistake : mistakes) {
    const Reading before = read_program(rest + "\n" + mistake.typed);
    SCOPED_TRACE(mistake.typed + "\n" + all_messages(before));
    EXPECT_TRUE(contains(all_messages(before), mistake.cause));
    std::vector<std::string> lines = lines_in(rest + "\n" + mistake.typed);
    for (const auto& [severity, place, message] : before.messages) {
      if (severity == Diagnostic::Severity::Note) continue;
      const std::string lead = "the line becomes: ";
      const std::size_t at = message.find(lead);
      EXPECT_TRUE(at != message.npos || message.ends_with("; remove this line")) << "no remedy";
      lines.at(place.line - 1) = at == message.npos ? "" : message.substr(at + lead.size());
    }
    std::erase(lines, "");
    EXPECT_EQ(join({lines.begin() + first, lines.end()}, "\n"), mistake.mended);

    const Reading after = read_program(join(lines, "\n"));
    EXPECT_EQ(all_messages(after), "");
    for (std::size_t i = first; i < lines.size(); ++i) {
      std::vector<std::string> others = lines;
      others.erase(others.begin() + i);
      if (lines[i].starts_with('#')) continue;
      EXPECT_NE(read_program(join(others, "\n")).meaning, after.meaning)
          << lines[i] << " does nothing";
    }
  }
}

const std::string on_a_line = "\nmesh = interval(0, 1, 8)";
const std::string on_a_square = "\nmesh = rectangle([0, 0], [1, 1], [2, 2])";

TEST(Remedy, LinesThatWouldDoNothing) {
  const std::string steps = "chooses each time step itself";
  expect_remedies("use euler" + on_a_line,
                  {{"param order = 2", "order = 2", "warning: nothing reads the param 'order'"},
                   {"let order = 2", "order = 2"},
                   {"param end = 2  # seconds", "end = 2  # seconds"},
                   {"param t_final = 2", "end = 2"},
                   {"param degree = 2\norder = 3", "order = 3"},
                   {"param gama = 1.3", "param gamma = 1.3"},
                   {"param unused = 1", ""},
                   {"param a = 1\nparam b = 2 * a", ""},
                   {"fn initial(x) = gas(1 + x, 0, 1)", "initial = gas(1 + x, 0, 1)"},
                   {"param cells = 100", "", "third argument"},
                   {"param dt = 0.01", "", steps},
                   {"dt = 0.01", "", steps},
                   {"CFL = 0.5", "", steps},
                   {"dx = 0.1\ncfl = 0.5\ndt = cfl * dx", "", steps},
                   {"dt = 0.01\nend = 100 * dt", "param dt = 0.01\nend = 100 * dt", steps},
                   {"nsteps = 100", "", "--steps"},
                   {"threads = 4", "", "--threads"},
                   {"speed = 2", "", "nothing reads"},
                   {"T = 2", "end = 2"},
                   {"tend = 2\nend = 3", "end = 3"},
                   {"oder = 2", "order = 2"},
                   {"tol = 1e-6", "tolerance = 1e-6"},
                   {"scale = 2", "viscosity.scale = 2"},
                   {"gamma = 1.3", "param gamma = 1.3"}});
}

TEST(Remedy, AParamThatIsReadGetsNoWarning) {
  const std::string sized = "use burgers\nparam n = 8\nmesh = interval(0, 1, n)\n";
  for (const char* rest : {"param order = 2\norder = order", "param a = 1\nparam b = a\nend = b",
                           "param a = 1\ninitial = if dim == 3 then a else 0",
                           "param direction = 2", "param a = 1\nlet helper = a * u"}) {
    EXPECT_EQ(all_messages(read_program(sized + rest)), "");
  }
  const Override other_mesh{"mesh", "interval(0, 1, 4)"};
  EXPECT_EQ(all_messages(read_program(sized, {other_mesh})), "");
  EXPECT_TRUE(contains(all_messages(read_program(sized, {other_mesh, {"n", "3"}})),
                       "this option has no effect"));
  EXPECT_TRUE(contains(all_messages(read_program(sized + "param order = 2", {{"order", "3"}})),
                       "test.claw:4:7: warning: nothing reads"));
  EXPECT_TRUE(
      contains(all_messages(read_program(sized, {{"cfl", "0.5"}})), "each time step itself"));
}

TEST(Remedy, OtherLanguages) {
  const std::string step = "initial = if x < 0.5 then 1 else 0";
  expect_remedies(
      "use burgers" + on_a_line,
      {{"initial = np.sin(x)", "initial = sin(x)", "no module 'np'"},
       {"initial = 2 * np.pi * np.arctan(np.exp(-x**2))", "initial = 2 * pi * atan(exp(-x**2))"},
       {"initial = sin(math.pi * x)", "initial = sin(pi * x)"},
       {"initial = std::pow(1 + x, 2)", "initial = ((1 + x)^2)"},
       {"initial = np.where(x < 0.5, 1, 0)", "initial = (if x < 0.5 then 1 else 0)"},
       {"initial = merge(1, 0, x < 0.5)", "initial = (if x < 0.5 then 1 else 0)"},
       {"initial = 1 if x < 0.5 else 0", step},
       {"initial = 1 if x < 0.2 else np.cos(x) if x < 0.5 else 0",
        "initial = if x < 0.2 then 1 else if x < 0.5 then cos(x) else 0"},
       {"initial = max(0.1, 1 + x if x < 0.5 else 0)",
        "initial = max(0.1, if x < 0.5 then 1 + x else 0)"},
       {"initial = x < 0.5 ? 1 : 0", step},
       {"initial = if x < 0.5: 1 else: 0", step},
       {step + " end if", step},
       {"initial = @(x) sin(x)", "initial = sin(x)"},
       {"initial = @(s) s.^2 .* sin(s)", "initial = x^2 * sin(x)"},
       {"initial = lambda x: np.sin(x)", "initial = sin(x)"},
       {"exact(x, t) = x - t", "exact = x - t"},
       {"f = @(x) sin(x)\ninitial = f(x)", "fn f(x) = sin(x)\ninitial = f(x)"},
       {"let f = lambda a, b: a * b\ninitial = f(x, 2)", "fn f(a, b) = a * b\ninitial = f(x, 2)"},
       {"f(a) = 2a\ninitial = f(x)", "fn f(a) = 2 * a\ninitial = f(x)"},
       {"def f(a): return a + 1\ninitial = f(x)", "fn f(a) = a + 1\ninitial = f(x)"},
       {"initial = 1.0_dp", "initial = 1.0"},
       {"initial = 1.5d0 * 2.5e-1_real64 + 0.5f + 1_000", "initial = 1.5d0 * 2.5e-1 + 0.5 + 1000"},
       {"initial = if x .lt. 0.5 then 1 else 0", step},
       {"initial = if x.LT.0.5 then 1 else 0", step},
       {"initial = if x .lt. pi then 1 else 0", "initial = if x < pi then 1 else 0"},
       {"initial = if (0.1.le.x .and. x /= 2.0_dp) then 1 else 0",
        "initial = if (0.1 <= x and x != 2.0) then 1 else 0"},
       {"real(8), parameter :: a = 1.0_dp\nend = a", "param a = 1.0\nend = a"},
       {"const double a = 2 * x;\ninitial = a", "let a = 2 * x;\ninitial = a"},
       {"int order = 3", "order = 3"},
       {"print(u)", "", "a run writes the state"},
       {"import numpy as np\nprint *, u\nplt.plot(x, u)\nsolve()", ""},
       {"% a comment\nend = 1 ! another", "# a comment\nend = 1 # another"}});
  expect_remedies("use euler" + on_a_square,
                  {{"initial = gas(1, [0 0], 1)", "initial = gas(1, [0, 0], 1)"},
                   {"initial = gas(1, [1 -1], 1)", "initial = gas(1, [1, -1], 1)"},
                   {"initial = gas(1, (1, 0), 1)", "initial = gas(1, [1, 0], 1)"},
                   {"initial = gas(1, {1, 0}, 1)", "initial = gas(1, [1, 0], 1)"},
                   {"initial = gas(1 0 1)", "initial = gas(1, 0, 1)"},
                   {"initial = (1, 0, 2.5)", "initial = state(1, 0, 2.5)"},
                   {"initial = [1, 0, 2.5]", "initial = state(1, 0, 2.5)"},
                   {"source m = [0 1; -1 0] * m", "source m = [[0, 1], [-1, 0]] * m"},
                   {"initial = gas(rho=1, u=0, p=2)", "initial = gas(1, 0, 2)"},
                   {"initial = gas(1, p=2, u=[3, 4])", "initial = gas(1, [3, 4], 2)"},
                   {"initial = state(E=3, rho=1, m=0)", "initial = state(1, 0, 3)"}});
  const std::string square = "mesh = rectangle([0, 0], [1, 1], [4, 4])";
  expect_remedies("use burgers", {{"mesh = rectangle((0, 0), (1, 1), (4, 4))", square},
                                  {"mesh = rectangle([0 0], [1 1], [4 4])", square},
                                  {"mesh = interval(0, 1, n=8)", "mesh = interval(0, 1, 8)"},
                                  {"mesh = np.linspace(0, 1, 8)", "mesh = interval(0, 1, 8)"}});
}

TEST(Remedy, NearMisses) {
  expect_remedies(
      "use burgers" + on_a_line,
      {{"t = 0.1", "end = 0.1"},
       {"t = 0\nend = 1", "end = 1"},
       {"x = 0.5", ""},
       {"u = x", "initial = x"},
       {"u = np.sin(x)", "initial = sin(x)"},
       {"u(x, 0) = x", "initial = x"},
       {"initial u = x", "initial = x"},
       {"u0 = x", "initial = x"},
       {"u = x\ninitial = 1", "initial = 1"},
       {"a = 2\nb = a * x\ninitial = b", "param a = 2\nlet b = a * x\ninitial = b"},
       {"param b = 2 * x\ninitial = b", "let b = 2 * x\ninitial = b"},
       {"order 3", "order = 3"},
       {"boundary left, right = periodic", "periodic left, right"},
       {"boundary left = periodic\nboundary right = \"periodic\"", "periodic left, right"},
       {"boundary = periodic", "periodic left, right"},
       {"periodic = true", "periodic left, right"},
       {"periodic left right", "periodic left, right"},
       {"boundary = 0", "boundary default = 0"},
       {"boundary left = dirichlet(1)\nboundary right = outflow",
        "boundary left = 1\nboundary right = cell_mean"}});
  expect_remedies("order = 2" + on_a_line,
                  {{"state u\nflux(u) = u^2 / 2", "state u\nflux u = u^2 / 2"},
                   {"state u\nflux = u^2 / 2", "state u\nflux u = u^2 / 2"},
                   {"state u\nflux = @(u) u.^2 / 2", "state u\nflux u = u^2 / 2"},
                   {"state u\nf(u) = u^2 / 2", "state u\nflux u = u^2 / 2"},
                   {"state u(2)\nflux u = u", "state u[2]\nflux u = u"},
                   {"state u(x, t)\nflux u = u", "state u\nflux u = u"},
                   {"state u = 0\nflux u = u", "state u; initial = 0\nflux u = u"},
                   {"state u = 0\nflux u = u\ninitial = x", "state u\nflux u = u\ninitial = x"},
                   {"state a = 1, b = x\nflux a = b; flux b = a",
                    "state a, b; initial = state(1, x)\nflux a = b; flux b = a"},
                   {"state u\nflux u = [u, 0]", "state u\nflux u = u"},
                   {"use euler\np = 3\nrho = 1\nu = 2", "use euler\ninitial = gas(1, 2, 3)"},
                   {"import euler", "use euler"}});
  expect_remedies(
      "order = 2" + on_a_square,
      {{"state u\nflux u = u^2 / 2", "state u\nflux u = [u^2 / 2, 0]", "along x"},
       {"state v[2]\nflux v = 2 * v", "state v[2]\nflux v = outer(2 * v, [1, 0])"},
       {"use advection\nparam velocity = 2", "use advection\nparam velocity = [2, 0]"},
       {"use euler\ninitial = gas(1, 1, 1)", "use euler\ninitial = gas(1, [1, 0], 1)",
        "4:18: error: in 'gas': 'u' must be a vector of 2 in 2D, but this is a real"},
       {"use euler\ninitial = state(1, 1, 3)", "use euler\ninitial = state(1, [1, 0], 3)"},
       {"use shallow_water\ninitial = water(1, x)",
        "use shallow_water\ninitial = water(1, [x, 0])"},
       {"use mhd\ninitial = plasma(1, [1, 2], 1, 3)",
        "use mhd\ninitial = plasma(1, [1, 2, 0], 1, [3, 0, 0])"},
       {"use burgers\nboundary default = periodic",
        "use burgers\nperiodic left, right; periodic bottom, top"},
       {"use euler\nboundary top, bottom = reflecting\nboundary default = periodic",
        "use euler\nboundary top, bottom = wall\nperiodic left, right"}});
  expect_remedies("use burgers", {{"mesh = interval(0, 1)", "mesh = interval(0, 1, 40)"},
                                  {"mesh = interval(0,1)", "mesh = interval(0, 1, 40)"},
                                  {"mesh = interval([0, 1], 8)", "mesh = interval(0, 1, 8)"},
                                  {"mesh = rectangle([0, 0], [1, 1], quad)",
                                   "mesh = rectangle([0, 0], [1, 1], [20, 20], quad)"},
                                  {"mesh = rectangle([0, 0], [1, 1], 4, 5)",
                                   "mesh = rectangle([0, 0], [1, 1], [4, 5])"},
                                  {"mesh = box(0, 1, 2)", "mesh = box(0, [1, 1, 1], [2, 2, 2])"},
                                  {"mesh = wing.msh", "mesh = \"wing.msh\""}});
}

TEST(Remedy, NamesThatResembleOtherLanguagesKeepTheirMeaning) {
  const Law law = law_of(
      "state u\nflux u = u\nparam lambda = 2\nlet np = self\nlet eq = state(lambda * u)\n"
      "let print = [3 -1]\nsource u = np.eq.u + print");
  EXPECT_TRUE(near(values(law, law.source, {.state = {5}}), {12}));
}

TEST(Remedy, AnyJumbleOfHabitsGetsAMessageOrAMeaning) {
  const std::vector<std::string> starts = {
      "initial = ",       "initial",   "u = ",   "f",    "state ", "flux",  "mesh = rectangle(",
      "mesh = interval(", "boundary ", "param ", "def ", "",       "real ", "print",
      "initial = gas(",   "import "};
  const std::vector<std::string> words = {
      "(",    ")",    "[",    "]",    "{",      "}",      ",",       ";",        "=",  " ",
      "\n",   "x",    "u",    "1",    "0.5_dp", "-",      ".",       ":",        "?",  "@",
      "np.",  "sin",  ".lt.", " if ", " else ", " then ", "lambda ", "periodic", "\"", "\\",
      "left", " end", "!",    "rho=", "[0 0]",  "(0, 0)", "(x)",     "quad"};
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = starts[random() % starts.size()];
    for (auto count = random() % 8; count > 0; --count) text += words[random() % words.size()];
    const Reading reading = read_program("use burgers\n" + text);
    EXPECT_TRUE(!reading.meaning.empty() || !reading.messages.at(0).message.empty()) << text;
  }
}

TEST(Text, MayEndInABackslash) {
  const auto names = [](const std::string& line) {
    std::vector<std::string> found;
    for (const Boundary& boundary : law_of("use burgers\n" + line).boundaries) {
      for (const BoundaryName& name : boundary.names) found.push_back(name.name);
    }
    return join(found, "|");
  };
  EXPECT_EQ(names(R"(boundary "in\" = 0)"), R"(in\)");
  EXPECT_EQ(names(R"(boundary 'in\' = 0  # it's "open")"), R"(in\)");
  EXPECT_EQ(names(R"(boundary "in\", "out\", "a b" = 0  # the "ends")"), R"(in\|out\|a b)");
  EXPECT_EQ(names(R"(boundary "a\"b\" = 0; boundary "\\" = 1)"), R"(a"b\|\\)");
  EXPECT_EQ(law_of("use burgers\nperiodic \"a\\\", \"b\\\"").periodic.at(0).second.name, "b\\");
  // Where the text has a proper end, a quote after a backslash is still a part of it.
  EXPECT_EQ(names(R"(boundary "a\", b", "3\"" = 0)"), R"(a", b|3")");
  EXPECT_EQ(names(R"(boundary "a\" = 0 # " = 1)"), R"(a" = 0 # )");
}

}  // namespace
}  // namespace dgcc::dsl
