#include <filesystem>
#include <set>

#include "dsl/passes/contract.h"
#include "dsl/passes/differentiate.h"
#include "tests/common/files.h"
#include "tests/dsl/programs.h"
#include "tests/dsl/random_expression.h"

namespace dgcc::dsl {
namespace {

using dgcc::testing::random_expression;
using dgcc::testing::RandomExpression;

RandomExpression::Point random_point(std::mt19937& random) {
  std::uniform_real_distribution<double> uniform(-1.5, 1.5);
  return {uniform(random), uniform(random), uniform(random)};
}

Law law_starting_from(const RandomExpression& expression) {
  return law_of("state u\nflux u = 0\ninitial = " + expression.text, 3);
}

TEST(Property, TheGraphHasTheExpressionsValue) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const RandomExpression expression = random_expression(random, 1 + trial % 5);
    const Law law = law_starting_from(expression);
    const auto point = random_point(random);
    ASSERT_TRUE(
        near(values(law, law.initial, {.position = point}), {expression.value(point)}, 1e-10))
        << expression.text;
  }
}

TEST(Property, DerivativesMatchFiniteDifferences) {
  std::mt19937 random(2);
  constexpr double step = 1e-6;
  for (int trial = 0; trial < 1000; ++trial) {
    const RandomExpression expression = random_expression(random, 1 + trial % 4);
    Law law = law_starting_from(expression);
    const auto point = random_point(random);
    for (int axis = 0; axis < 3; ++axis) {
      auto above = point;
      auto below = point;
      above[axis] += step;
      below[axis] -= step;
      const double difference = (expression.value(above) - expression.value(below)) / (2 * step);
      const auto slope = differentiate(law.graph, law.initial, Input::Position, axis);
      ASSERT_TRUE(near(values(law, slope, {.position = point}), {difference}, 1e-6))
          << expression.text;
    }
  }
}

TEST(Property, FactoringAFluxAlongTheNormalKeepsItsValue) {
  const std::vector<std::string> vectors = {"a",      "b",     "[x, 0, 1]",
                                            "normal", "a / x", "cross(a, b)"};
  const std::vector<std::string> factors = {"x", "-y", "a[0]", "(x - b[1])", "1 / z", "x * y", "2"};
  std::mt19937 random(3);
  for (int trial = 0; trial < 500; ++trial) {
    std::string sum = "0";
    for (int term = 0; term <= trial % 6; ++term) {
      sum += random() % 2 ? " + " : " - ";
      sum += factors[random() % factors.size()] + " * ";
      sum += vectors[random() % vectors.size()];
      if (random() % 3 == 0) sum = "(" + sum + ") * " + factors[random() % factors.size()];
    }
    Law law = law_of(
        "state a[3], b[3]\nflux a = 0\nflux b = 0\nboundary default = state(" + sum + ", 0)", 3);
    const std::vector<NodeId> vector(law.boundaries[0].outside.begin(),
                                     law.boundaries[0].outside.begin() + 3);
    const PointValues point{.state = {1, -2, 3, 0.5, 0.7, -1.1},
                            .position = random_point(random),
                            .normal = {2. / 7, -3. / 7, 6. / 7}};
    const Numbers v = values(law, vector, point);
    const NodeId product = dot_normal(law.graph, vector);
    ASSERT_TRUE(near(values(law, {product}, point), {(2 * v[0] - 3 * v[1] + 6 * v[2]) / 7}, 1e-10))
        << sum;
  }
}

/// The library's laws and the examples. A mutated `cpp` block could run for ever, so none has one.
std::vector<std::string> sound_programs() {
  std::set<std::string> texts;
  for (const char* folder : {"examples", "dsl/laws"}) {
    for (const auto& entry :
         std::filesystem::directory_iterator(dgcc::testing::source_file(folder))) {
      if (entry.path().extension() == ".claw") texts.insert(dgcc::testing::read_file(entry.path()));
    }
  }
  std::erase_if(texts, [](const std::string& text) { return text.find("cpp") != text.npos; });
  return {texts.begin(), texts.end()};
}

void mutate(std::string& text, const std::string& donor, std::mt19937& random) {
  static const std::vector<std::string> pieces = {
      "(",   ")",    "[",     "]",        "{",        "}",        ",",      ".",
      "\n",  "=",    "*",     "-",        "^",        "0",        "\"",     "\xFF",
      "é",   " if ", " I ",   " normal ", " self ",   " nu ",     " grad(", " flux(",
      "[2]", " < ",  " pos ", "state ",   "1e308 * ", " initial "};
  const std::size_t at = random() % (text.size() + 1);
  const std::size_t length = random() % 12;
  const unsigned kind = random() % 3;
  if (kind == 0) text.erase(at, length);
  if (kind == 1) text.replace(at, length / 6, pieces[random() % pieces.size()]);
  if (kind == 2) text.insert(at, donor, random() % donor.size(), 4 * length);
}

TEST(Property, AMutatedProgramIsLoweredOrGetsAPlacedError) {
  const std::vector<std::string> programs = sound_programs();
  std::mt19937 random(4);
  int lowered = 0;
  constexpr int trials = 4000;
  for (int trial = 0; trial < trials; ++trial) {
    std::string text = programs[random() % programs.size()];
    for (int i = 0; i <= trial % 2; ++i) mutate(text, programs[random() % programs.size()], random);
    const std::string errors = errors_of(text, 1 + trial % 3);
    lowered += errors.empty();
    ASSERT_TRUE(errors.empty() || errors.starts_with("test.claw:") || errors.starts_with("<"))
        << errors;
  }
  EXPECT_GT(lowered, trials / 50);
  EXPECT_LT(lowered, trials / 2);
}

}  // namespace
}  // namespace dgcc::dsl
