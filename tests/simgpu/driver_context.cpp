// Devices, contexts and errors.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "tests/simgpu/driver.h"

namespace simgpu {
namespace {

struct Machine {
  std::mutex mutex;
  bool is_initialised = false;
  std::map<CUdevice, CUctx_st> contexts;
  Counters counters;
};

/// Never destroyed, since a program's static objects may still call the driver.
Machine& machine() {
  static auto* const only = new Machine;
  return *only;
}

struct ContextStack {
  std::array<CUcontext, 16> entries{};
  std::size_t depth = 0;
};
thread_local ContextStack current;

CUctx_st& current_context() {
  if (current.depth == 0 || current.entries[current.depth - 1]->users == 0) {
    fail(CUDA_ERROR_INVALID_CONTEXT, "no current context on this thread");
  }
  return *current.entries[current.depth - 1];
}

void require_device(CUdevice device) {
  if (!machine().is_initialised) fail(CUDA_ERROR_NOT_INITIALIZED, "cuInit has not been called");
  if (device < 0 || device >= setting("DEVICES", 1)) {
    fail(CUDA_ERROR_INVALID_DEVICE, "there is no device {}", device);
  }
}

/// Destructors ignore statuses, so a leak has to end the program to be noticed.
void abort_on_leak(const CUctx_st& context) {
  const std::array left{context.allocations.size(), context.pinned.size(), context.streams.size(),
                        context.events.size(), context.modules.size()};
  if (context.users == 0 && std::ranges::max(left) == 0) return;
  fmt::print(stderr,
             "simgpu: leak of {} allocations, {} pinned blocks, {} streams, {} events, {} modules "
             "and {} holds on the context\n",
             left[0], left[1], left[2], left[3], left[4], context.users);
  std::abort();
}

__attribute__((destructor)) void at_exit() {
  for (const auto& [device, context] : machine().contexts) abort_on_leak(context);
  if (setting("REPORT", 0) == 0) return;
  const Counters& all = counters();
  fmt::print(stderr, "simgpu: waits {} copies {} bytes_to_device {} bytes_to_host {}\n", all.waits,
             all.copies, all.bytes_to_device, all.bytes_to_host);
  for (const auto& [name, kernel] : all.kernels) {
    fmt::print(stderr,
               "simgpu: kernel {} launches {} warp_instructions {} bytes {} sectors {} "
               "table_sectors {}\n",
               name, kernel.launches, kernel.warp_instructions, kernel.bytes, kernel.sectors,
               kernel.table_sectors);
    for (const LaunchCosts& launch : kernel.costs) {
      fmt::print(stderr,
                 "simgpu: launch {} blocks {} threads {} dynamic_bytes {} shared_cycles {} "
                 "l1_cycles {} constant_loads {} round_trips {}\n",
                 name, launch.blocks, launch.threads, launch.dynamic_bytes, launch.shared_cycles,
                 launch.l1_cycles, launch.constant_loads, launch.round_trips);
    }
  }
}

long device_attribute(CUdevice_attribute attribute) {
  // Newer than any NVRTC, so that it is given PTX.
  const long architecture = setting("ARCH", 990);
  switch (attribute) {
    case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR:
      return architecture / 10;
    case CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR:
      return architecture % 10;
    case CU_DEVICE_ATTRIBUTE_MAX_THREADS_PER_BLOCK:
      return most_block_threads;
    case CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT:
      return 2;
    case CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO:
      return setting("DOUBLE_SLOWDOWN", 2);
    case CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN:
      return static_cast<long>(shared_bytes_per_block());
    default:
      fail(CUDA_ERROR_NOT_SUPPORTED, "attribute {} is not simulated", static_cast<int>(attribute));
  }
}

}  // namespace

long setting(const char* name, long otherwise) {
  const char* value = std::getenv((std::string("SIMGPU_") + name).c_str());
  return value ? std::strtol(value, nullptr, 10) : otherwise;
}

std::size_t shared_bytes_per_block() { return setting("SHARED_KB", 99) * 1024; }

Counters& counters() { return machine().counters; }

CUresult guarded(const std::function<void()>& call) {
  const std::lock_guard lock(machine().mutex);
  try {
    call();
    return CUDA_SUCCESS;
  } catch (const Fault& fault) {
    if (!fault.reason.empty()) {
      fmt::print(stderr, "simgpu: {}\n", fault.reason);
      counters().last_fault = fault.reason;
    }
    return fault.status;
  }
}

CUresult freeing(const std::function<void(CUctx_st&)>& call) {
  return guarded([&] { call(current_context()); });
}

CUresult in_context(const std::function<void(CUctx_st&)>& call) {
  return freeing([&](CUctx_st& context) {
    if (context.sticky_fault != CUDA_SUCCESS) throw Fault{context.sticky_fault, ""};
    call(context);
  });
}

}  // namespace simgpu

using namespace simgpu;

void simgpu_take_counters(Counters* out) {
  guarded([&] { *out = std::exchange(counters(), {}); });
}

CUresult cuInit(unsigned) {
  guarded([] { machine().is_initialised = true; });
  const long usual = setting("DEVICES", 1) == 0 ? CUDA_ERROR_NO_DEVICE : CUDA_SUCCESS;
  return static_cast<CUresult>(setting("INIT_STATUS", usual));
}

CUresult cuDriverGetVersion(int* driverVersion) {
  *driverVersion = static_cast<int>(setting("DRIVER_VERSION", 99000));
  return CUDA_SUCCESS;
}

CUresult cuGetErrorName(CUresult error, const char** pStr) {
#define NAMED(name) {CUDA_ERROR_##name, "CUDA_ERROR_" #name}
  static const std::map<CUresult, const char*> names{NAMED(INVALID_VALUE),
                                                     NAMED(OUT_OF_MEMORY),
                                                     NAMED(INVALID_CONTEXT),
                                                     NAMED(NO_BINARY_FOR_GPU),
                                                     NAMED(INVALID_PTX),
                                                     NAMED(INVALID_HANDLE),
                                                     NAMED(NOT_FOUND),
                                                     NAMED(ILLEGAL_ADDRESS),
                                                     NAMED(LAUNCH_OUT_OF_RESOURCES),
                                                     NAMED(MISALIGNED_ADDRESS),
                                                     NAMED(INVALID_ADDRESS_SPACE),
                                                     NAMED(LAUNCH_FAILED),
                                                     NAMED(SYSTEM_DRIVER_MISMATCH)};
#undef NAMED
  *pStr = names.contains(error) ? names.at(error) : nullptr;
  return *pStr ? CUDA_SUCCESS : CUDA_ERROR_INVALID_VALUE;
}

CUresult cuDeviceGetCount(int* count) {
  return guarded([&] { require_device(0), *count = static_cast<int>(setting("DEVICES", 1)); });
}

CUresult cuDeviceGet(CUdevice* device, int ordinal) {
  return guarded([&] { require_device(ordinal), *device = ordinal; });
}

CUresult cuDeviceGetName(char* name, int len, CUdevice dev) {
  return guarded([&] { require_device(dev), std::snprintf(name, len, "Simulated GPU"); });
}

CUresult cuDeviceGetUuid(CUuuid* uuid, CUdevice dev) {
  return guarded([&] {
    require_device(dev);
    *uuid = {};
    std::snprintf(uuid->bytes, sizeof uuid->bytes, "GPU %d", dev);
  });
}

CUresult cuDeviceGetAttribute(int* pi, CUdevice_attribute attrib, CUdevice dev) {
  return guarded([&] { require_device(dev), *pi = static_cast<int>(device_attribute(attrib)); });
}

CUresult cuDevicePrimaryCtxRetain(CUcontext* pctx, CUdevice dev) {
  return guarded([&] {
    require_device(dev);
    *pctx = &machine().contexts[dev];
    ++(*pctx)->users;
  });
}

CUresult cuDevicePrimaryCtxRelease(CUdevice dev) {
  return guarded([&] {
    CUctx_st& context = machine().contexts[dev];
    if (context.users == 0) fail(CUDA_ERROR_INVALID_CONTEXT, "the context is not retained");
    if (--context.users > 0) return;
    abort_on_leak(context);
    context.sticky_fault = CUDA_SUCCESS;
  });
}

CUresult cuCtxPushCurrent(CUcontext ctx) {
  return guarded([&] {
    if (!ctx || ctx->users == 0 || current.depth == current.entries.size()) {
      fail(CUDA_ERROR_INVALID_CONTEXT, "the context is not retained, or is never popped");
    }
    current.entries[current.depth++] = ctx;
  });
}

CUresult cuCtxPopCurrent(CUcontext* pctx) {
  return guarded([&] { *pctx = &current_context(), --current.depth; });
}
