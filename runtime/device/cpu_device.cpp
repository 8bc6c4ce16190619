#include "runtime/device/cpu_device.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "dgcc/error.h"
#include "runtime/device/host.h"
#include "runtime/device/host_memory.h"
#include "runtime/device/kernel_table.h"

namespace dgcc::runtime {
namespace {

void* pointer_to(DeviceAddress address) { return std::bit_cast<void*>(address); }

DeviceLimits limits_with(int threads) {
  DeviceLimits limits = host_limits();
  if (threads > 0) limits.processors = std::min(limits.processors, threads);
  return limits;
}

BackendError out_of_memory(std::size_t bytes) {
  return BackendError(
      fmt::format("out of memory: {} are needed and {}; use fewer elements, a lower order, single "
                  "precision or more machines",
                  describe_bytes(bytes), describe_available_memory()));
}

}  // namespace

CpuDevice::CpuDevice(int threads) : limits_(limits_with(threads)), team_(limits_.processors) {}

std::unique_ptr<Module> CpuDevice::load(std::function<CpuFunction(const std::string&)> find) {
  return std::make_unique<KernelTable>([this, find = std::move(find)](const std::string& name) {
    return [this, function = find(name)](const Launch& launch) { run(function, launch); };
  });
}

void CpuDevice::run(CpuFunction function, const Launch& launch) {
  const std::lock_guard lock(mutex_);
  team_.run(function, launch);
}

void CpuDevice::require_memory(std::size_t bytes) {
  if (bytes > available_host_memory()) throw out_of_memory(bytes);
}

DeviceAddress CpuDevice::allocate(std::size_t bytes) {
  if (bytes == 0) return 0;
  const std::lock_guard lock(mutex_);
  auto block = allocate_host_memory(bytes, allocations_++);
  if (!block) throw out_of_memory(bytes);
  const auto address = std::bit_cast<DeviceAddress>(block.get());
  blocks_.emplace(address, std::move(block));
  return address;
}

void CpuDevice::release(DeviceAddress address) noexcept {
  const std::lock_guard lock(mutex_);
  blocks_.erase(address);
}

std::shared_ptr<std::byte> CpuDevice::allocate_pinned(std::size_t bytes) {
  if (bytes == 0) return nullptr;
  auto block = allocate_host_memory(bytes);
  if (!block) throw out_of_memory(bytes);
  return block;
}

void CpuDevice::clear(DeviceAddress address, std::size_t bytes) {
  if (bytes > 0) std::memset(pointer_to(address), 0, bytes);
}

void CpuDevice::upload(DeviceAddress to, const void* from, std::size_t bytes) {
  if (bytes > 0) std::memcpy(pointer_to(to), from, bytes);
}

void CpuDevice::download(void* to, DeviceAddress from, std::size_t bytes) {
  if (bytes > 0) std::memcpy(to, pointer_to(from), bytes);
}

void CpuDevice::start_download(void* to, DeviceAddress from, std::size_t bytes) {
  download(to, from, bytes);
}

}  // namespace dgcc::runtime
