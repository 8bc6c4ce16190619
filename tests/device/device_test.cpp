// What runtime::Device promises, on each back end.

#include <cmath>
#include <thread>

#include "api/backend.h"
#include "tests/common/backends.h"
#include "tests/common/files.h"
#include "tests/device/error_text.h"
#include "tests/device/scoped_variable.h"

namespace dgcc::runtime {
namespace {

using testing::backend_error;
using testing::mentions;

constexpr int group_size = 96;
/// More than a GPU gives unasked.
constexpr std::size_t scratch_bytes = 60 << 10;

/// Reverses each group through the end of its scratch, and takes exponentials.
const std::string source = R"(
struct Arguments { double* values; };
constexpr int n = 96, last = (60 << 10) / 8 - 1;
#ifdef __CUDACC_RTC__
extern "C" __global__ void __launch_bounds__(n) reverse(Arguments a) {
  extern __shared__ double scratch[];
  const int i = threadIdx.x + blockDim.x * threadIdx.y;
  scratch[last - i] = a.values[blockIdx.x * n + i];
  __syncthreads();
  a.values[blockIdx.x * n + i] = exp(scratch[last - (n - 1 - i)]);
}
#else
extern "C" void reverse(const Arguments* a, int first, int end, double* scratch) {
  for (double* v = a->values + first * n; v != a->values + end * n; v += n) {
    for (int i = 0; i < n; ++i) scratch[last - i] = v[i];
    for (int i = 0; i < n; ++i) v[i] = __builtin_exp(scratch[last - (n - 1 - i)]);
  }
}
#endif
)";

class Devices : public testing::BackendTest {
 protected:
  static std::unique_ptr<api::Backend> open() {
    const bool cuda = GetParam() == Backend::Cuda;
    return api::open_backend({.choice = cuda ? api::BackendChoice::Cuda : api::BackendChoice::Cpu});
  }

  static Launch launch_on(const DeviceAddress& values, int groups) {
    return {groups, 32, 3, scratch_bytes, 1e6, &values, sizeof values};
  }

  static void reverse_and_check(api::Backend& backend) {
    constexpr int groups = 50;
    std::vector<double> input(groups * group_size), output(input.size());
    for (std::size_t i = 0; i < input.size(); ++i) input[i] = 1e-3 * i;
    const std::size_t bytes = input.size() * sizeof(double);

    Device& device = backend.device();
    const auto loaded = backend.load(source);
    const DeviceAddress values = device.allocate(bytes);
    EXPECT_EQ(values % 64, 0);
    device.upload(values, input.data(), bytes);
    loaded.module->kernel("reverse").launch(launch_on(values, 0));
    loaded.module->kernel("reverse").launch(launch_on(values, groups));
    device.download(output.data(), values, bytes);
    device.release(values);
    for (std::size_t i = 0; i < input.size(); ++i) {
      const std::size_t mirror = i + group_size - 1 - 2 * (i % group_size);
      ASSERT_DOUBLE_EQ(output[i], std::exp(input[mirror])) << i;
    }
  }
};
DGCC_ON_EACH_BACKEND(Devices);

TEST_P(Devices, RunKernelsOnSeveralThreadsAndDieOnAnother) {
  std::array backends{open(), open(), open()};
  std::vector<std::jthread> threads;
  for (auto& backend : backends) {
    threads.emplace_back([owned = std::move(backend)]() mutable {
      reverse_and_check(*owned);
      owned.reset();
    });
  }
}

TEST_P(Devices, KeepCopiesInOrder) {
  auto backend = open();
  Device& device = backend->device();
  const auto pinned = device.allocate_pinned(16);
  const DeviceAddress address = device.allocate(16);
  std::array<double, 2> values{1, 2};
  device.upload(address, values.data(), 16);
  values = {};
  device.start_download(pinned.get(), address, 16);
  device.clear(address + 8, 8);
  device.finish_download();
  EXPECT_EQ(reinterpret_cast<double*>(pinned.get())[1], 2);
  device.download(values.data(), address, 16);
  EXPECT_EQ(values, (std::array{1.0, 0.0}));
  device.release(address);
  backend.reset();  // Pinned memory may outlive its device.
}

TEST_P(Devices, TakeEmptyBuffersAndRefuseHugeOnes) {
  const auto backend = open();
  Device& device = backend->device();
  EXPECT_EQ(device.allocate(0), 0);
  device.clear(0, 0);
  device.upload(0, nullptr, 0);
  device.download(nullptr, 0, 0);
  device.release(0);
  device.require_memory(1 << 20);
  EXPECT_TRUE(mentions(backend_error([&] { device.require_memory(std::size_t{3} << 49); }),
                       {"out of memory", "1.5 PiB are needed", "fewer elements"}));
}

TEST_P(Devices, CompileOnceAndReportARefusalAsOurBug) {
  const testing::TemporaryFolder folder;
  const testing::ScopedVariable cache("DGCC_CACHE", folder / "cache"),
      temporary("TMPDIR", folder.path());
  const auto backend = open();
  EXPECT_FALSE(backend->load(source).cache_hit);
  EXPECT_TRUE(backend->load(source).cache_hit);
  EXPECT_TRUE(
      mentions(backend_error([&] { backend->load(source).module->kernel("absent"); }), {"absent"}));

  const std::string wrong = "int f() { return undeclared_name; }";
  const std::string message = backend_error([&] { backend->load(wrong); });
  ASSERT_TRUE(mentions(message, {"bug in dgcc", "undeclared_name", folder.path()}));
  const std::size_t start = message.find(folder.path());
  EXPECT_EQ(testing::read_file(message.substr(start, message.find('\n', start) - start)), wrong);
}

}  // namespace
}  // namespace dgcc::runtime
