#include "api/backend.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "api/cuda_backend.h"
#include "codegen/compile/clang_compiler.h"
#include "codegen/compile/linked_object.h"
#include "dgcc/error.h"
#include "runtime/device/cpu_device.h"
#include "runtime/device/cuda_driver.h"
#include "runtime/parallel/node_share.h"
#include "runtime/parallel/together.h"

namespace dgcc::api {
namespace {

/// Cards for graphics are this much slower in double precision, or more; those for computing,
/// twice.
constexpr int notable_slowdown = 32;

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : device_(threads), threads_asked_(threads) {}

  std::string name() const override { return "cpu"; }
  runtime::Device& device() override { return device_; }

  LoadedKernels load(const std::string& source) override {
    const auto object = codegen::compile_cached(codegen::ClangCompiler(), source);
    const auto linked = std::make_shared<codegen::LinkedObject>(object.code);
    return {device_.load([linked](const std::string& kernel) { return linked->function(kernel); }),
            object.cache_hit};
  }

 private:
  std::string describe_device() const override {
    const runtime::DeviceLimits limits = device_.limits();
    return fmt::format("cpu, {} thread{}{}, {}-bit vectors", limits.processors,
                       limits.processors == 1 ? "" : "s",
                       threads_asked_ > limits.processors ? " (one for each usable core)" : "",
                       8 * limits.vector_bytes);
  }

  runtime::CpuDevice device_;
  int threads_asked_;
};

std::unique_ptr<Backend> open_cpu_on_all(const BackendOptions& options,
                                         runtime::Communicator& ranks) {
  const int share = runtime::share_of_cores(ranks);
  return std::make_unique<CpuBackend>(options.threads > 0 ? options.threads : share);
}

/// Collective. Only rank 0's description is printed, so each tells of the worst on any rank.
void remark_on_speed(CudaBackend& backend, bool uses_doubles, runtime::Communicator& ranks) {
  const auto uuids = ranks.all_gather(std::as_bytes(std::span(backend.gpu().uuid)));
  const auto users = std::ranges::count_if(
      ranks.node_ranks(), [&](int rank) { return uuids[rank] == uuids[ranks.rank()]; });
  std::array<double, 2> worst{1.0 * backend.gpu().double_slowdown, 1.0 * users};
  ranks.maximum(worst);
  const auto [slowdown, sharers] = worst;
  if (uses_doubles && slowdown >= notable_slowdown) {
    backend.add_remark(fmt::format(
        "{} double precision runs at 1/{} of its single precision's speed, so --precision single "
        "or --backend cpu may be faster",
        slowdown == backend.gpu().double_slowdown ? "this GPU's" : "another rank's GPU's",
        slowdown));
  }
  if (sharers > 1) {
    backend.add_remark(fmt::format(
        "{} ranks share one GPU, and take turns on it, so start one rank for each GPU", sharers));
  }
}

std::unique_ptr<Backend> open_cuda_on_all(const BackendOptions& options,
                                          runtime::Communicator& ranks) {
  std::unique_ptr<CudaBackend> backend;
  runtime::together(ranks, [&] {
    try {
      const int devices = runtime::cuda::driver().devices;
      const int number = options.device >= 0 ? options.device : ranks.local_rank() % devices;
      backend = std::make_unique<CudaBackend>(runtime::describe_gpu(number));
    } catch (const BackendError& error) {
      if (ranks.rank() == 0) throw;
      throw BackendError(
          fmt::format("on rank {}, {}", ranks.rank(), error.diagnostics().front().message));
    }
  });
  if (options.choice == BackendChoice::Auto) {
    backend->add_remark("chosen because a GPU and NVRTC are present");
  }
  remark_on_speed(*backend, options.uses_doubles, ranks);
  return backend;
}

}  // namespace

std::unique_ptr<Backend> open_backend(const BackendOptions& options, runtime::Communicator& ranks,
                                      const std::function<void(Backend&)>& build) {
  std::string against_cuda;
  if (options.choice != BackendChoice::Cpu) {
    try {
      std::unique_ptr<Backend> cuda = open_cuda_on_all(options, ranks);
      build(*cuda);
      return cuda;
    } catch (const BackendError& error) {
      if (options.choice == BackendChoice::Cuda) throw;
      against_cuda = error.diagnostics().front().message;
      std::ranges::replace(against_cuda, '\n', ' ');
    }
  }
  std::unique_ptr<Backend> cpu = open_cpu_on_all(options, ranks);
  if (!against_cuda.empty()) cpu->add_remark("CUDA is not used because " + against_cuda);
  build(*cpu);
  return cpu;
}

std::unique_ptr<Backend> open_backend(const BackendOptions& options) {
  runtime::Communicator alone;
  return open_backend(options, alone, [](Backend&) {});
}

}  // namespace dgcc::api
