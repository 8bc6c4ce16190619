#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace dgcc::runtime {

/// An address in a device's memory. The host may add to it, but never read through it.
using DeviceAddress = std::uint64_t;

/// One run of a kernel over `groups` independent pieces of work.
///
/// A CPU kernel is `extern "C" void f(const void* arguments, int first, int last, void* scratch)`,
/// called by any thread on any part [first, last) of [0, groups), with scratch of that thread's
/// own, aligned to 64 bytes.
/// A CUDA kernel is `extern "C" __global__ void f(Arguments arguments)`, on a grid of `groups`
/// blocks of `lanes` x `rows` threads, with the scratch as dynamic shared memory.
struct Launch {
  int groups = 0;  ///< None is no work, and no error.
  int lanes = 1;
  int rows = 1;
  std::size_t scratch_bytes = 0;
  double group_cost = 0;  ///< Rough flops for one group: small launches stay on one thread.
  const void* arguments = nullptr;
  std::size_t argument_bytes = 0;
};

class Kernel {
 public:
  virtual ~Kernel() = default;
  virtual void launch(const Launch& launch) = 0;
};

/// Loaded code. It lives no longer than its device, and its kernels as long as it does.
class Module {
 public:
  virtual ~Module() = default;
  virtual Kernel& kernel(const std::string& name) = 0;
};

/// What kernels are shaped to fit.
struct DeviceLimits {
  bool is_gpu = false;
  int vector_bytes = 0;          ///< CPU: the widest SIMD register.
  int vector_registers = 0;      ///< CPU: how many of them there are.
  std::size_t shared_bytes = 0;  ///< GPU: the most shared memory that a block can opt into.
  int block_threads = 0;         ///< GPU: the most threads in a block.
  int processors = 1;            ///< Threads on a CPU, multiprocessors on a GPU.
};

/// Memory and an in-order queue of work. Failures throw BackendError.
class Device {
 public:
  virtual ~Device() = default;

  virtual DeviceLimits limits() const = 0;

  /// Fails, naming the size needed, unless `bytes` more are free. Call before large allocations.
  virtual void require_memory(std::size_t bytes) = 0;
  /// Aligned to 64 bytes and not cleared. No bytes give address 0.
  virtual DeviceAddress allocate(std::size_t bytes) = 0;
  virtual void release(DeviceAddress address) noexcept = 0;
  /// Host memory that the device can copy to and from while it computes.
  virtual std::shared_ptr<std::byte> allocate_pinned(std::size_t bytes) = 0;

  virtual void clear(DeviceAddress address, std::size_t bytes) = 0;
  /// Pageable `from` is free again on return; pinned `from` only after the next wait.
  virtual void upload(DeviceAddress to, const void* from, std::size_t bytes) = 0;
  /// Waits, once, for all queued work.
  virtual void download(void* to, DeviceAddress from, std::size_t bytes) = 0;
  /// Queues a copy into pinned memory. Work queued afterwards runs on during `finish_download`.
  virtual void start_download(void* to, DeviceAddress from, std::size_t bytes) = 0;
  virtual void finish_download() = 0;
  virtual void wait() = 0;
};

}  // namespace dgcc::runtime
