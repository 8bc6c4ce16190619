#include "tests/common/backends.h"

#include <cstdlib>

namespace dgcc::testing {

bool on_real_gpu() {
  const char* value = std::getenv("DGCC_TEST_GPU");
  return value != nullptr && std::string(value) == "1";
}

bool has_cuda() {
  return on_real_gpu() || std::filesystem::exists(DGCC_BINARY_DIR "/simgpu/libcuda.so.1");
}

Options options_for(Backend backend) { return {.backend = backend, .threads = 1}; }

std::string backend_name(Backend backend) { return backend == Backend::Cuda ? "cuda" : "cpu"; }

void BackendTest::SetUp() {
  if (GetParam() == Backend::Cuda && !has_cuda()) GTEST_SKIP() << "no CUDA toolkit";
}

}  // namespace dgcc::testing
