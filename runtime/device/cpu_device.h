#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

#include "runtime/device/device.h"
#include "runtime/device/thread_team.h"

namespace dgcc::runtime {

/// The host's cores and memory. All work is done by the time that its call returns.
class CpuDevice final : public Device {
 public:
  /// Takes at most the cores that the process may use; all of them for 0.
  explicit CpuDevice(int threads);

  /// Kernels from functions that are already in memory. `find` keeps them there while it lives.
  std::unique_ptr<Module> load(std::function<CpuFunction(const std::string& name)> find);

  DeviceLimits limits() const override { return limits_; }

  void require_memory(std::size_t bytes) override;
  DeviceAddress allocate(std::size_t bytes) override;
  void release(DeviceAddress address) noexcept override;
  std::shared_ptr<std::byte> allocate_pinned(std::size_t bytes) override;

  void clear(DeviceAddress address, std::size_t bytes) override;
  void upload(DeviceAddress to, const void* from, std::size_t bytes) override;
  void download(void* to, DeviceAddress from, std::size_t bytes) override;
  void start_download(void* to, DeviceAddress from, std::size_t bytes) override;
  void finish_download() override {}
  void wait() override {}

  void run(CpuFunction function, const Launch& launch);

 private:
  DeviceLimits limits_;
  std::mutex mutex_;
  ThreadTeam team_;
  std::unordered_map<DeviceAddress, std::shared_ptr<std::byte>> blocks_;
  unsigned allocations_ = 0;
};

}  // namespace dgcc::runtime
