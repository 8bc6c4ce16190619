// What `ptxas` makes of the solver's kernels. bench/gpu.py covers every element and order.

#include <regex>
#include <sstream>

#include "codegen/compile/nvrtc_compiler.h"
#include "tests/common/backends.h"
#include "tests/device/cases.h"

namespace dgcc::testing {
namespace {

struct Fit {
  Case problem;
  int architecture;
  bool may_spill;
};

void PrintTo(const Fit& fit, std::ostream* out) {
  *out << fit.problem.name() << "_sm_" << fit.architecture;
}

int number_in(const std::string& text, const char* pattern) {
  std::smatch found;
  EXPECT_TRUE(std::regex_search(text, found, std::regex(pattern))) << pattern;
  return found.empty() ? 0 : std::stoi(found[1]);
}

void expect_room_for_two_stages_on_sm_80(const std::string& source, const std::string& log) {
  std::smatch entry;
  ASSERT_TRUE(std::regex_search(log, entry, std::regex("entry function '[^_]+_stage'"))) << log;
  const std::string report = entry.suffix();

  // Each block takes 1 KiB more of a multiprocessor's 164.
  const int shared = number_in(source, R"(// [^_ ]+_stage is launched with (\d+) bytes)") +
                     number_in(report, R"((\d+) bytes smem)");
  EXPECT_LE(2 * (shared + 1024), 164 * 1024);

  // Each quarter of a multiprocessor has 16,384 registers, given to warps 256 at a time.
  const int threads =
      number_in(source, R"(int lanes = (\d+))") * number_in(source, R"(int rows = (\d+))");
  const int warps_in_quarter = (2 * ((threads + 31) / 32) + 3) / 4;
  const int registers = number_in(report, R"(Used (\d+) registers)");
  EXPECT_LE(warps_in_quarter * ((registers + 7) / 8) * 256, 16384) << registers;
}

class Cubins : public ::testing::TestWithParam<Fit> {};

INSTANTIATE_TEST_SUITE_P(Euler, Cubins,
                         ::testing::Values(Fit{{"triangle", 4}, 80, false},
                                           Fit{{"triangle", 4}, 90, false},
                                           Fit{{"quad", 4}, 80, false}, Fit{{"hex", 3}, 80, false},
                                           Fit{{"tet", 3}, 80, false}, Fit{{"tet", 3}, 90, false},
                                           Fit{{"tet", 7}, 75, true}, Fit{{"hex", 7}, 120, true}),
                         ::testing::PrintToStringParamName());

TEST_P(Cubins, Fit) {
  if (!has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  const auto& [problem, architecture, may_spill] = GetParam();
  const codegen::CudaTarget target{architecture, codegen::CudaCode::Cubin};
  const std::string source = emit(problem.shocked(), Target::Cuda, target.name());
  const codegen::Compiled cubin = codegen::NvrtcCompiler(target).compile(source);
  EXPECT_TRUE(cubin.code.starts_with("\177ELF"));
  // Launch bounds that cannot be met give only a warning.
  EXPECT_EQ(cubin.log.find("ptxas warning"), std::string::npos) << cubin.log;

  int reports = 0;
  std::istringstream log(cubin.log);
  for (std::string line, before; std::getline(log, line); before = line) {
    if (line.find("spill") == std::string::npos) continue;
    ++reports;
    EXPECT_TRUE(may_spill || line.ends_with(" 0 bytes spill stores, 0 bytes spill loads"))
        << before << line;
  }
  EXPECT_GT(reports, 0);
  if (architecture == 80) expect_room_for_two_stages_on_sm_80(source, cubin.log);
}

}  // namespace
}  // namespace dgcc::testing
