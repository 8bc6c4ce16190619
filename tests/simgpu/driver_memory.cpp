// Allocations and copies.

#include <cstring>

#include "tests/simgpu/driver.h"

using namespace simgpu;

namespace {

std::size_t total_bytes() { return setting("MEMORY_MB", 2048) << 20; }

std::size_t free_bytes(const CUctx_st& context) {
  std::size_t used = 0;
  for (const auto& [address, region] : context.allocations) used += region->size;
  return total_bytes() - std::min(used, total_bytes());
}

Region& allocation_at(const CUctx_st& context, CUdeviceptr address, std::size_t bytes) {
  Region* region = Region::near(address);
  if (!region || !context.allocations.contains(region->base)) {
    fail(CUDA_ERROR_INVALID_VALUE, "{:#x} is not live device memory of this context", address);
  }
  if (!region->contains(address, bytes)) {
    fail(CUDA_ERROR_INVALID_VALUE, "out of bounds: a copy of {} bytes at byte {} of {} ({} bytes)",
         bytes, static_cast<std::int64_t>(address - region->base), region->name, region->size);
  }
  return *region;
}

std::byte* bytes_to_write(const CUctx_st& context, CUdeviceptr address, std::size_t bytes) {
  Region& region = allocation_at(context, address, bytes);
  region.mark_written(address - region.base, bytes);
  return region.data.data() + (address - region.base);
}

bool is_pinned(const CUctx_st& context, const void* host, std::size_t bytes) {
  auto block = context.pinned.upper_bound(host);
  if (block == context.pinned.begin()) return false;
  const std::byte* end = std::to_address((--block)->second->end());
  const auto* start = static_cast<const std::byte*>(host);
  if (start < end && start + bytes > end)
    fail(CUDA_ERROR_INVALID_VALUE, "out of bounds of pinned memory");
  return start < end;
}

/// A copy of pageable memory may hold the host until the stream gets to it, so here it does.
void queue_copy(CUctx_st& context, CUstream stream, const void* host, CUdeviceptr device,
                std::size_t bytes, const std::function<void()>& copy) {
  if (Region::near(reinterpret_cast<std::uint64_t>(host))) {
    fail(CUDA_ERROR_INVALID_VALUE, "a device pointer is given as host memory");
  }
  allocation_at(context, device, bytes);
  ++counters().copies;
  const bool pinned = is_pinned(context, host, bytes);
  context.streams.get(stream)->queue.push_back(copy);
  if (!pinned) context.wait(stream);
}

}  // namespace

CUresult cuMemGetInfo(size_t* free, size_t* total) {
  return in_context(
      [&](CUctx_st& context) { *free = free_bytes(context), *total = total_bytes(); });
}

CUresult cuMemAlloc(CUdeviceptr* dptr, size_t bytesize) {
  return in_context([&](CUctx_st& context) {
    if (bytesize == 0) fail(CUDA_ERROR_INVALID_VALUE, "an allocation of no bytes");
    if (bytesize > free_bytes(context)) throw Fault{CUDA_ERROR_OUT_OF_MEMORY, ""};
    const std::string name = fmt::format("allocation {}", context.allocations.size());
    const auto region = std::make_shared<Region>(Space::Global, name, bytesize);
    context.allocations[*dptr = region->base] = region;
  });
}

CUresult cuMemFree(CUdeviceptr dptr) {
  return freeing([&](CUctx_st& context) { context.allocations.destroy(dptr); });
}

CUresult cuMemAllocHost(void** pp, size_t bytesize) {
  return in_context([&](CUctx_st& context) {
    if (bytesize == 0) fail(CUDA_ERROR_INVALID_VALUE, "an allocation of no bytes");
    // All ones, which is NaN, shows up a read before the copy has arrived.
    const auto block = std::make_shared<std::vector<std::byte>>(bytesize, std::byte{255});
    context.pinned[*pp = block->data()] = block;
  });
}

CUresult cuMemFreeHost(void* p) {
  return freeing([&](CUctx_st& context) {
    for (const auto& [handle, stream] : context.streams) context.wait(handle);
    context.pinned.destroy(p);
  });
}

CUresult cuMemsetD8Async(CUdeviceptr dstDevice, unsigned char uc, size_t N, CUstream hStream) {
  return in_context([&](CUctx_st& context) {
    allocation_at(context, dstDevice, N);
    context.streams.get(hStream)->queue.emplace_back(
        [=, &context] { std::memset(bytes_to_write(context, dstDevice, N), uc, N); });
  });
}

CUresult cuMemcpyHtoDAsync(CUdeviceptr dstDevice, const void* srcHost, size_t ByteCount,
                           CUstream hStream) {
  return in_context([&](CUctx_st& context) {
    counters().bytes_to_device += ByteCount;
    queue_copy(context, hStream, srcHost, dstDevice, ByteCount, [=, &context] {
      std::memcpy(bytes_to_write(context, dstDevice, ByteCount), srcHost, ByteCount);
    });
  });
}

CUresult cuMemcpyDtoHAsync(void* dstHost, CUdeviceptr srcDevice, size_t ByteCount,
                           CUstream hStream) {
  return in_context([&](CUctx_st& context) {
    counters().bytes_to_host += ByteCount;
    queue_copy(context, hStream, dstHost, srcDevice, ByteCount, [=, &context] {
      Region& region = allocation_at(context, srcDevice, ByteCount);
      if (!region.is_written(srcDevice - region.base, ByteCount)) {
        fail(CUDA_ERROR_LAUNCH_FAILED, "unwritten memory: a copy to the host from {}", region.name);
      }
      std::memcpy(dstHost, region.data.data() + (srcDevice - region.base), ByteCount);
    });
  });
}
