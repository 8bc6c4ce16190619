// What `ptxas` makes of the solver's kernels. bench/gpu.py covers every element and order.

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

class Cubins : public ::testing::TestWithParam<Fit> {};

INSTANTIATE_TEST_SUITE_P(Euler, Cubins,
                         ::testing::Values(Fit{{"triangle", 4}, 80, false},
                                           Fit{{"triangle", 4}, 90, false},
                                           Fit{{"tet", 3}, 80, false}, Fit{{"tet", 3}, 90, false},
                                           Fit{{"tet", 7}, 75, true}, Fit{{"hex", 7}, 120, true}),
                         ::testing::PrintToStringParamName());

TEST_P(Cubins, Fit) {
  if (!has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
  const auto& [problem, architecture, may_spill] = GetParam();
  const codegen::CudaTarget target{architecture, codegen::CudaCode::Cubin};
  const codegen::Compiled cubin =
      codegen::NvrtcCompiler(target).compile(emit(problem.shocked(), Target::Cuda, target.name()));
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
}

}  // namespace
}  // namespace dgcc::testing
