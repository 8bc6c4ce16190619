#pragma once

#include <memory>
#include <string>

#include "runtime/device/device.h"

namespace dgcc::runtime {

namespace cuda {
class Context;
}

struct GpuInfo {
  int number = 0;
  std::string name;
  int architecture = 0;  ///< 80 for sm_80.
  DeviceLimits limits;
  std::string uuid;         ///< Tells GPUs apart, however each process numbers them.
  int double_slowdown = 1;  ///< Its speed in single precision over that in double.
};

/// Asks the driver, without making a context. Throws BackendError if there is no such GPU.
GpuInfo describe_gpu(int number);

/// One GPU through the driver API, with copies and launches all on one stream of its own.
class CudaDevice final : public Device {
 public:
  /// With `synchronous`, every launch is waited for, so that a fault names its kernel.
  CudaDevice(GpuInfo gpu, bool synchronous);

  /// From a cubin or from PTX.
  std::unique_ptr<Module> load(const std::string& image);

  DeviceLimits limits() const override { return gpu_.limits; }

  void require_memory(std::size_t bytes) override;
  DeviceAddress allocate(std::size_t bytes) override;
  void release(DeviceAddress address) noexcept override;
  std::shared_ptr<std::byte> allocate_pinned(std::size_t bytes) override;

  void clear(DeviceAddress address, std::size_t bytes) override;
  void upload(DeviceAddress to, const void* from, std::size_t bytes) override;
  void download(void* to, DeviceAddress from, std::size_t bytes) override;
  void start_download(void* to, DeviceAddress from, std::size_t bytes) override;
  void finish_download() override;
  void wait() override;

 private:
  class Function;

  std::size_t free_memory() const;
  [[noreturn]] void refuse_memory(std::size_t bytes) const;
  void queue_download(void* to, DeviceAddress from, std::size_t bytes);

  GpuInfo gpu_;
  bool synchronous_;
  std::shared_ptr<cuda::Context> context_;
  std::shared_ptr<void> stream_;
  std::shared_ptr<void> downloaded_;  ///< The event after the last `start_download`.
};

}  // namespace dgcc::runtime
