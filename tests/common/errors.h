#pragma once

#include <gtest/gtest.h>

#include <string>

namespace dgcc::testing {

/// The message of the `Expected` exception that `work` has to throw.
template <class Expected, class Work>
std::string message_of(Work work) {
  try {
    work();
  } catch (const Expected& error) {
    return error.what();
  }
  ADD_FAILURE() << "nothing was thrown";
  return {};
}

}  // namespace dgcc::testing

#define EXPECT_CONTAINS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, text)
