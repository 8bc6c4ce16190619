#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "tests/common/backends.h"

namespace {

/// The loader reads LD_LIBRARY_PATH once, at the start, so the program has to start again.
void restart_on_simulated_device(char** argv) {
  const std::string folder = DGCC_BINARY_DIR "/simgpu";
  const char* variable = std::getenv("LD_LIBRARY_PATH");
  const std::string path = variable == nullptr ? "" : variable;
  if (path.starts_with(folder)) return;
  setenv("LD_LIBRARY_PATH", (path.empty() ? folder : folder + ":" + path).c_str(), 1);
  execv(std::filesystem::read_symlink("/proc/self/exe").c_str(), argv);
}

}  // namespace

int main(int argc, char** argv) {
  setenv("DGCC_CACHE", DGCC_BINARY_DIR "/test-cache", 0);
  if (!dgcc::testing::on_real_gpu()) restart_on_simulated_device(argv);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
