#include "runtime/device/cuda_device.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "dgcc/error.h"
#include "runtime/device/cuda_context.h"
#include "runtime/device/host.h"

namespace dgcc::runtime {

using cuda::check;
using cuda::driver;

namespace {

int device_of(int number) {
  const int count = driver().devices;
  if (number < 0 || number >= count) {
    throw BackendError(fmt::format(
        "there is no CUDA device {}; the driver finds {}, numbered from 0", number, count));
  }
  int device = 0;
  check(driver().cuDeviceGet(&device, number), "finding the GPU");
  return device;
}

}  // namespace

GpuInfo describe_gpu(int number) {
  using enum cuda::DeviceAttribute;
  const int device = device_of(number);
  const auto attribute = [device](cuda::DeviceAttribute which) {
    int value = 0;
    check(driver().cuDeviceGetAttribute(&value, which, device), "asking for the GPU's limits");
    return value;
  };
  std::array<char, 256> name{};
  check(driver().cuDeviceGetName(name.data(), name.size() - 1, device),
        "asking for the GPU's name");
  cuda::Uuid uuid{};
  check(driver().cuDeviceGetUuid(&uuid, device), "asking for the GPU's identity");
  return {
      .number = number,
      .name = name.data(),
      .architecture = 10 * attribute(ComputeCapabilityMajor) + attribute(ComputeCapabilityMinor),
      .limits = {.is_gpu = true,
                 .shared_bytes = static_cast<std::size_t>(attribute(MaxSharedMemoryPerBlockOptin)),
                 .block_threads = attribute(MaxThreadsPerBlock),
                 .processors = attribute(MultiprocessorCount)},
      .uuid = {uuid.bytes.begin(), uuid.bytes.end()},
      .double_slowdown = attribute(SingleToDoublePrecisionPerfRatio)};
}

CudaDevice::CudaDevice(GpuInfo gpu, bool synchronous)
    : gpu_(std::move(gpu)),
      synchronous_(synchronous),
      context_(std::make_shared<cuda::Context>(device_of(gpu_.number))) {
  cuda::Handle made = nullptr;
  check(context_->call(driver().cuStreamCreate, &made, cuda::stream_non_blocking),
        "making a stream");
  stream_ = context_->own(made, driver().cuStreamDestroy);
  check(context_->call(driver().cuEventCreate, &made, cuda::event_disable_timing),
        "making an event");
  downloaded_ = context_->own(made, driver().cuEventDestroy);
}

std::size_t CudaDevice::free_memory() const {
  std::size_t free = 0, total = 0;
  check(context_->call(driver().cuMemGetInfo, &free, &total), "asking for the free memory");
  return free;
}

void CudaDevice::refuse_memory(std::size_t bytes) const {
  throw BackendError(fmt::format(
      "out of memory on GPU {} ({}): {} are needed and {} are free; use fewer elements, a lower "
      "order, single precision or more GPUs",
      gpu_.number, gpu_.name, describe_bytes(bytes), describe_bytes(free_memory())));
}

void CudaDevice::require_memory(std::size_t bytes) {
  if (bytes > free_memory()) refuse_memory(bytes);
}

DeviceAddress CudaDevice::allocate(std::size_t bytes) {
  if (bytes == 0) return 0;
  DeviceAddress address = 0;
  const cuda::Status status = context_->call(driver().cuMemAlloc, &address, bytes);
  if (status == cuda::OutOfMemory) refuse_memory(bytes);
  check(status, "allocating memory");
  return address;
}

void CudaDevice::release(DeviceAddress address) noexcept {
  if (address == 0) return;
  // Queued work may still use it, and the driver does not promise to wait.
  context_->call(driver().cuStreamSynchronize, stream_.get());
  context_->call(driver().cuMemFree, address);
}

std::shared_ptr<std::byte> CudaDevice::allocate_pinned(std::size_t bytes) {
  if (bytes == 0) return nullptr;
  void* memory = nullptr;
  const cuda::Status status = context_->call(driver().cuMemAllocHost, &memory, bytes);
  if (status == cuda::OutOfMemory) {
    throw BackendError(fmt::format("out of pinned host memory: {} are needed; see `ulimit -l`",
                                   describe_bytes(bytes)));
  }
  check(status, "allocating pinned memory");
  return {static_cast<std::byte*>(memory),
          [context = context_, stream = stream_](std::byte* block) {
            context->call(driver().cuStreamSynchronize, stream.get());
            context->call(driver().cuMemFreeHost, block);
          }};
}

void CudaDevice::clear(DeviceAddress address, std::size_t bytes) {
  if (bytes == 0) return;
  check(context_->call(driver().cuMemsetD8Async, address, 0, bytes, stream_.get()),
        "clearing memory");
}

void CudaDevice::upload(DeviceAddress to, const void* from, std::size_t bytes) {
  if (bytes == 0) return;
  check(context_->call(driver().cuMemcpyHtoDAsync, to, from, bytes, stream_.get()),
        "copying to the GPU");
}

void CudaDevice::queue_download(void* to, DeviceAddress from, std::size_t bytes) {
  if (bytes == 0) return;
  check(context_->call(driver().cuMemcpyDtoHAsync, to, from, bytes, stream_.get()),
        "copying from the GPU");
}

void CudaDevice::download(void* to, DeviceAddress from, std::size_t bytes) {
  queue_download(to, from, bytes);
  wait();
}

void CudaDevice::start_download(void* to, DeviceAddress from, std::size_t bytes) {
  queue_download(to, from, bytes);
  check(context_->call(driver().cuEventRecord, downloaded_.get(), stream_.get()), "marking a copy");
}

void CudaDevice::finish_download() {
  check(context_->call(driver().cuEventSynchronize, downloaded_.get()), "waiting for a copy");
}

void CudaDevice::wait() {
  check(context_->call(driver().cuStreamSynchronize, stream_.get()), "waiting for the GPU");
}

}  // namespace dgcc::runtime
