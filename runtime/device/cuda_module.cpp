// Loading code onto a CudaDevice, and launching it.

#include <fmt/core.h>

#include <array>
#include <bit>

#include "dgcc/error.h"
#include "runtime/device/cuda_context.h"
#include "runtime/device/cuda_device.h"
#include "runtime/device/kernel_table.h"

namespace dgcc::runtime {

using cuda::check;
using cuda::driver;
using cuda::FunctionAttribute;

class CudaDevice::Function {
 public:
  Function(CudaDevice& device, cuda::Handle module, const std::string& name)
      : device_(device), name_(name), running_("running kernel " + name) {
    check(device_.context_->call(driver().cuModuleGetFunction, &handle_, module, name.c_str()),
          ("finding kernel " + name).c_str());
    most_threads_ = attribute(FunctionAttribute::MaxThreadsPerBlock);
    granted_bytes_ = attribute(FunctionAttribute::MaxDynamicSharedSizeBytes);
  }

  void operator()(const Launch& launch) {
    if (launch.lanes * launch.rows > most_threads_) refuse(launch);
    if (launch.scratch_bytes > granted_bytes_) opt_into_shared_memory(launch);

    // Unlike a list of pointers to the arguments, a buffer tells the driver its size.
    std::size_t bytes = launch.argument_bytes;
    std::array<void*, 5> buffer{std::bit_cast<void*>(cuda::launch_buffer_pointer),
                                const_cast<void*>(launch.arguments),
                                std::bit_cast<void*>(cuda::launch_buffer_size), &bytes, nullptr};
    const cuda::Handle stream = device_.stream_.get();
    const cuda::Status status = device_.context_->call(
        driver().cuLaunchKernel, handle_, launch.groups, 1, 1, launch.lanes, launch.rows, 1,
        launch.scratch_bytes, stream, nullptr, buffer.data());
    check(status, running_.c_str());
    if (device_.synchronous_) {
      check(device_.context_->call(driver().cuStreamSynchronize, stream), running_.c_str());
    }
  }

 private:
  int attribute(FunctionAttribute which) const {
    int value = 0;
    check(device_.context_->call(driver().cuFuncGetAttribute, &value, which, handle_),
          "asking for a kernel's limits");
    return value;
  }

  std::size_t most_shared_bytes() const {
    return device_.limits().shared_bytes - attribute(FunctionAttribute::SharedSizeBytes);
  }

  void opt_into_shared_memory(const Launch& launch) {
    if (launch.scratch_bytes > most_shared_bytes()) refuse(launch);
    check(device_.context_->call(driver().cuFuncSetAttribute, handle_,
                                 FunctionAttribute::MaxDynamicSharedSizeBytes,
                                 static_cast<int>(launch.scratch_bytes)),
          "reserving shared memory");
    granted_bytes_ = launch.scratch_bytes;
  }

  [[noreturn]] void refuse(const Launch& launch) const {
    throw BackendError(fmt::format(
        "kernel {} does not fit {}: it asks for blocks of {} x {} threads and {} bytes of shared "
        "memory, and with {} registers a thread it may have {} threads and {} bytes; this is a "
        "bug in dgcc, please report it",
        name_, device_.gpu_.name, launch.lanes, launch.rows, launch.scratch_bytes,
        attribute(FunctionAttribute::NumRegs), most_threads_, most_shared_bytes()));
  }

  CudaDevice& device_;
  std::string name_;
  std::string running_;
  cuda::Handle handle_ = nullptr;
  int most_threads_ = 0;
  std::size_t granted_bytes_ = 0;
};

std::unique_ptr<Module> CudaDevice::load(const std::string& image) {
  std::array<char, 4096> log{};
  std::array options{cuda::JitOption::ErrorLogBuffer, cuda::JitOption::ErrorLogBufferSizeBytes};
  std::array<void*, 2> values{log.data(), std::bit_cast<void*>(log.size() - 1)};
  cuda::Handle loaded = nullptr;
  const cuda::Status status = context_->call(driver().cuModuleLoadDataEx, &loaded, image.c_str(),
                                             options.size(), options.data(), values.data());
  check(status, fmt::format("loading the kernels{}{}", log[0] ? ": " : "", log.data()).c_str());

  const std::shared_ptr<void> module(loaded, [this](cuda::Handle handle) {
    context_->call(driver().cuStreamSynchronize, stream_.get());
    context_->call(driver().cuModuleUnload, handle);
  });
  return std::make_unique<KernelTable>(
      [this, module](const std::string& name) { return Function(*this, module.get(), name); });
}

}  // namespace dgcc::runtime
