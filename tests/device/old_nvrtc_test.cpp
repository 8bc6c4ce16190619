// Old GPUs and drivers, with NVRTC 12 installed beside 13. `$DGCC_TEST_NVRTC_12` names the folder
// of a real libnvrtc.so.12; without it, tests/simgpu/old_nvrtc stands in.

#include <nlohmann/json.hpp>

#include "runtime/device/host.h"
#include "tests/common/command.h"
#include "tests/common/programs.h"
#include "tests/device/error_text.h"
#include "tests/device/simulator.h"

namespace dgcc::testing {
namespace {

class TwoNvrtcs : public SimulatorTest {
 protected:
  void SetUp() override {
    SimulatorTest::SetUp();
    if (!std::filesystem::exists(DGCC_BINARY_DIR "/old_nvrtc")) GTEST_SKIP() << "needs NVRTC 13";
    folder_.write("sine.claw", sine_program);
  }

  Outcome run(const std::vector<std::string>& arguments, Environment environment = {}) const {
    const std::string real = runtime::environment("DGCC_TEST_NVRTC_12");
    environment["LD_LIBRARY_PATH"] = runtime::environment("LD_LIBRARY_PATH") + ":" +
                                     (real.empty() ? DGCC_BINARY_DIR "/old_nvrtc" : real);
    return run_dgcc(arguments, folder_.path(), environment);
  }

  /// The simulated device loads no cubin, so each solve falls back to PTX.
  void expect_solved_by(const std::string& code, const Environment& environment) const {
    const Outcome outcome = run({"sine.claw", "--backend", "cuda"}, environment);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(mentions(outcome.out, {code}));
    const auto summary = nlohmann::json::parse(read_file(folder_ / "sine.out/summary.json"));
    EXPECT_LT(summary["errors"]["u"]["linf"].get<double>(), 1e-3);
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(TwoNvrtcs, APascalTakesTheOlder) {
  expect_solved_by("PTX for compute_60 from NVRTC 12.", {{"SIMGPU_ARCH", "60"}});
  EXPECT_EQ(run({"emit", "sine.claw", "--target", "cubin", "--arch", "sm_60", "-o", "k"}).status,
            0);
}

TEST_F(TwoNvrtcs, AnOldDriverTakesTheOlder) {
  expect_solved_by("PTX for compute_80 from NVRTC 12.",
                   {{"SIMGPU_ARCH", "80"}, {"SIMGPU_DRIVER_VERSION", "12090"}});
}

TEST_F(TwoNvrtcs, WhereNeitherSuitsBothAreNamed) {
  const Outcome outcome = run({"sine.claw", "--backend", "cuda"},
                              {{"SIMGPU_ARCH", "60"}, {"SIMGPU_DRIVER_VERSION", "11080"}});
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(mentions(outcome.err, {"too old for this NVRTC, 13.", "CUDA 11.8, and NVRTC 12."}));
}

}  // namespace
}  // namespace dgcc::testing
