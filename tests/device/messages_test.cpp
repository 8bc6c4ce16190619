// Each way in which CUDA can be unavailable, as a user of the command meets it.

#include "tests/common/command.h"
#include "tests/common/programs.h"
#include "tests/device/error_text.h"
#include "tests/device/simulator.h"

namespace dgcc::testing {
namespace {

class CudaMessages : public SimulatorTest {
 protected:
  Outcome run(std::vector<std::string> arguments, const Environment& environment) {
    arguments.insert(arguments.end(),
                     {source_file("examples/euler.claw"), "--steps", "1", "--threads", "1"});
    return run_dgcc(arguments, folder.path(), environment);
  }

  void expect_refusal(const Environment& environment, std::initializer_list<std::string> phrases,
                      std::vector<std::string> arguments = {}) {
    arguments.insert(arguments.end(), {"--backend", "cuda"});
    const Outcome outcome = run(arguments, environment);
    EXPECT_EQ(outcome.status, 4);
    EXPECT_TRUE(mentions(outcome.err, phrases));
  }

  TemporaryFolder folder;
};

TEST_F(CudaMessages, NoDriver) {
  // An empty file hides any real driver.
  folder.write("libcuda.so.1", "");
  expect_refusal({{"LD_LIBRARY_PATH", folder.path()}}, {"no NVIDIA driver", "libcuda.so.1"});
}

TEST_F(CudaMessages, StubLibrary) {
  if (!std::filesystem::exists(DGCC_CUDA_STUB)) GTEST_SKIP() << "the toolkit has no stub";
  std::filesystem::create_symlink(DGCC_CUDA_STUB, folder / "libcuda.so.1");
  expect_refusal({{"LD_LIBRARY_PATH", folder.path()}}, {"stub", "LD_LIBRARY_PATH"});
}

TEST_F(CudaMessages, NoSuchDevice) {
  expect_refusal({{"SIMGPU_DEVICES", "0"}}, {"no CUDA device", "CUDA_VISIBLE_DEVICES"});
  expect_refusal({{"SIMGPU_DEVICES", "2"}}, {"no CUDA device 2", "finds 2"}, {"--device", "2"});
}

TEST_F(CudaMessages, OldDriverOrGpu) {
  expect_refusal({{"SIMGPU_DRIVER_VERSION", "11040"}}, {"driver is too old", "CUDA 11.4"});
  expect_refusal({{"SIMGPU_INIT_STATUS", "803"}}, {"kernel module", "DRIVER_MISMATCH"});
  expect_refusal({{"SIMGPU_ARCH", "35"}}, {"sm_35", "too old for this NVRTC"});
}

TEST_F(CudaMessages, NoNvrtc) {
  expect_refusal({{"DGCC_NVRTC", folder / "absent.so"}}, {"NVRTC was not found", "absent.so"});
  expect_refusal({{"DGCC_NVRTC", "libm.so.6"}}, {"is not NVRTC"});
}

TEST_F(CudaMessages, OutOfMemory) {
  expect_refusal({{"SIMGPU_MEMORY_MB", "1"}}, {"out of memory on GPU 0", "MiB are needed"},
                 {"--set", "cells=20000"});
}

TEST_F(CudaMessages, KernelFault) {
  const std::string program = folder.write("stray.claw", R"(
    cpp { double stray(double a) { return *(volatile double*)(long long)(8 * a); } }
    state u
    flux u = u
    mesh = interval(0, 1, 4)
    order = 1
    periodic left, right
    initial = 1
    source u = stray(u)
    end = 1)");
  const Outcome outcome = run_dgcc({program, "--backend", "cuda"}, folder.path());
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(mentions(outcome.err, {"a kernel faulted", "ILLEGAL_ADDRESS"}));
}

TEST_F(CudaMessages, AutoSaysWhatItChoseAndWhy) {
  const Outcome with = run({"--device", "1"}, {{"SIMGPU_DEVICES", "2"}});
  EXPECT_EQ(with.status, 0);
  EXPECT_TRUE(mentions(with.out + with.err, {"cuda, device 1", "because a GPU"}));
  const Outcome without = run({}, {{"SIMGPU_DEVICES", "0"}});
  EXPECT_EQ(without.status, 0);
  EXPECT_TRUE(mentions(without.out + without.err, {"cpu, 1 thread", "because", "no CUDA device"}));
}

TEST_F(CudaMessages, AutoTakesTheCpuWhereTheGpuCannotServe) {
  const Outcome large = run({"--set", "cells=20000"}, {{"SIMGPU_MEMORY_MB", "1"}});
  EXPECT_EQ(large.status, 0) << large.err;
  EXPECT_TRUE(mentions(large.out, {"back end: cpu", "not used because out of memory on GPU 0"}));
  const Outcome unloaded = run({}, {{"SIMGPU_REFUSE_CODE", "1"}});
  EXPECT_EQ(unloaded.status, 0) << unloaded.err;
  EXPECT_TRUE(mentions(unloaded.out, {"back end: cpu", "not used because", "loading the kernels"}));
}

TEST_F(CudaMessages, StudiesSayWhyTheyTakeTheCpu) {
  folder.write("sine.claw", sine_program);
  for (const auto& [command, length] : {std::pair{"converge", "--levels"}, {"bench", "--steps"}}) {
    const Outcome outcome = run_dgcc({command, "sine.claw", length, "2", "--threads", "1"},
                                     folder.path(), {{"SIMGPU_DEVICES", "0"}});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(mentions(outcome.out, {"back end: cpu", "because", "no CUDA device"}));
  }
}

TEST_F(CudaMessages, SlowDoublePrecisionIsMentionedWhereItMatters) {
  const auto first_line = [&](const char* slowdown, const char* precision) {
    const Outcome outcome = run({"--precision", precision}, {{"SIMGPU_DOUBLE_SLOWDOWN", slowdown}});
    EXPECT_TRUE(mentions(outcome.out, {"back end: cuda"}));
    return outcome.out.substr(0, outcome.out.find('\n'));
  };
  EXPECT_TRUE(mentions(first_line("32", "double"), {"1/32", "--precision single"}));
  EXPECT_FALSE(mentions(first_line("2", "double"), {"--precision single"}));
  EXPECT_FALSE(mentions(first_line("64", "single"), {"--precision single"}));
}

}  // namespace
}  // namespace dgcc::testing
