#include "runtime/solver/tally.h"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>

namespace dgcc::runtime {
namespace {

kernels::Word raised(double value) {
  return kernels::ordered_bits(std::bit_cast<kernels::Word>(value));
}

TEST(Tally, RanksWithSmallerTermsAddTheSlicesThatCount) {
  // The highest slice of a term between 2 and 2^33 counts twos, and that of one just below, 2^-31.
  const TallyWords large{raised(6), 3, 0, 0};
  const TallyWords small{raised(0.75), kernels::Word(-(3LL << 29)), 0, 0};
  const TallyWords without_cells{};
  EXPECT_EQ(sum_of(std::array{small, without_cells, large}, 1), 5.25);
  EXPECT_EQ(sum_of(std::array{small, without_cells}, 1), -0.75);
  EXPECT_EQ(sum_of({&without_cells, 1}, 1), 0);
  EXPECT_TRUE(std::isnan(sum_of(std::array{large, TallyWords{raised(HUGE_VAL)}}, 1)));
}

}  // namespace
}  // namespace dgcc::runtime
