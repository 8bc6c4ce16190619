#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <initializer_list>
#include <string>

#include "dgcc/error.h"

namespace dgcc::testing {

inline ::testing::AssertionResult mentions(const std::string& text,
                                           std::initializer_list<std::string> phrases) {
  for (const std::string& phrase : phrases) {
    if (text.find(phrase) == std::string::npos) {
      return ::testing::AssertionFailure() << "'" << phrase << "' is not in: " << text;
    }
  }
  return ::testing::AssertionSuccess();
}

/// The message of the BackendError that `action` throws.
inline std::string backend_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const BackendError& error) {
    return error.what();
  }
  return "(no error)";
}

}  // namespace dgcc::testing
