#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "dsl/evaluate.h"
#include "dsl/program.h"

namespace dgcc::dsl {

using Numbers = std::vector<double>;

inline Program program(const std::string& text) { return Program::from_text(text, "test.claw"); }

inline Law law_of(const std::string& text, int dim = 1) { return program(text).lower(dim).law; }

inline Numbers values(const Law& law, const std::vector<NodeId>& roots, const PointValues& point) {
  return Evaluator(law, roots)(point);
}

/// All the messages that a program gets, or nothing.
inline std::string errors_of(const std::string& text, int dim = 1,
                             const std::vector<Override>& options = {}) {
  try {
    const Program parsed = program(text).with(options);
    parsed.mesh();
    parsed.lower(dim);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

inline ::testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no \"" << part << "\" in:\n" << text;
}

inline ::testing::AssertionResult near(const Numbers& found, const Numbers& expected,
                                       double tolerance = 1e-13) {
  bool is_near = found.size() == expected.size();
  for (std::size_t i = 0; is_near && i < found.size(); ++i) {
    is_near = std::abs(found[i] - expected[i]) <= tolerance * (1 + std::abs(expected[i]));
  }
  if (is_near) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << ::testing::PrintToString(found) << " is not " << ::testing::PrintToString(expected);
}

}  // namespace dgcc::dsl
