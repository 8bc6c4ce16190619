// Streams, events, modules and launches.

#include <algorithm>
#include <cstdio>
#include <utility>

#include "tests/simgpu/driver.h"
#include "tests/simgpu/grid.h"

using namespace simgpu;

void CUctx_st::wait(CUstream stream, std::uint64_t count) {
  auto& [queue, finished] = *streams.get(stream);
  if (!queue.empty() && finished < count) ++counters().waits;
  for (; !queue.empty() && finished < count; ++finished) {
    const std::function<void()> job = std::move(queue.front());
    queue.pop_front();
    try {
      if (sticky_fault == CUDA_SUCCESS) job();
    } catch (const Fault& fault) {
      sticky_fault = fault.status;
      throw;
    }
  }
}

namespace {

/// It keeps its module alive for queued launches.
std::shared_ptr<Kernel> kernel_of(const CUctx_st& context, CUfunction function) {
  for (const auto& [handle, module] : context.modules) {
    for (auto& [name, kernel] : module->kernels) {
      if (reinterpret_cast<CUfunction>(&kernel) == function) return {module, &kernel};
    }
  }
  fail(CUDA_ERROR_INVALID_HANDLE, "no such function in this context");
}

void check_limits(const Kernel& kernel, const Grid& grid) {
  const auto require = [&](bool holds, const char* what) {
    if (!holds) fail(CUDA_ERROR_INVALID_VALUE, "launch limits: {} in kernel {}", what, kernel.name);
  };
  require(volume(grid.blocks) > 0 && volume(grid.threads) > 0, "an empty grid or block");
  require(grid.blocks[0] <= INT32_MAX && std::max(grid.blocks[1], grid.blocks[2]) <= 65535,
          "too many blocks");
  require(volume(grid.threads) <= most_block_threads && grid.threads[2] <= 64, "too many threads");
  require(volume(grid.threads) <= kernel.most_threads, "more threads than the launch bounds");
  require(grid.dynamic_bytes <= kernel.most_dynamic_bytes,
          "more shared memory than was opted into");
}

std::vector<std::vector<std::byte>> copy_arguments(const Kernel& kernel, void** pointers,
                                                   void** extra) {
  if (extra) {
    if (pointers || extra[0] != CU_LAUNCH_PARAM_BUFFER_POINTER ||
        extra[2] != CU_LAUNCH_PARAM_BUFFER_SIZE || extra[4] != CU_LAUNCH_PARAM_END ||
        kernel.parameters.size() != 1) {
      fail(CUDA_ERROR_INVALID_VALUE, "only a buffer that holds one parameter is simulated");
    }
    const std::size_t bytes = *static_cast<std::size_t*>(extra[3]);
    if (bytes != kernel.parameters[0]->size) {
      fail(CUDA_ERROR_INVALID_VALUE, "kernel {} takes {} bytes of arguments, and is given {}",
           kernel.name, kernel.parameters[0]->size, bytes);
    }
    pointers = &extra[1];
  }
  std::vector<std::vector<std::byte>> arguments;
  for (const Region* parameter : kernel.parameters) {
    const auto* bytes = static_cast<const std::byte*>(*pointers++);
    arguments.emplace_back(bytes, bytes + parameter->size);
  }
  return arguments;
}

template <class Handle, class Object>
CUresult create(Handle* handle, Handles<Handle, Object> CUctx_st::* kind) {
  return in_context([&](CUctx_st& context) {
    const auto object = std::make_shared<Object>();
    (context.*kind)[*handle = object.get()] = object;
  });
}

}  // namespace

CUresult cuStreamCreate(CUstream* phStream, unsigned) {
  return create(phStream, &CUctx_st::streams);
}

CUresult cuStreamSynchronize(CUstream hStream) {
  return in_context([&](CUctx_st& context) { context.wait(hStream); });
}

CUresult cuStreamDestroy(CUstream hStream) {
  return freeing(
      [&](CUctx_st& context) { context.wait(hStream), context.streams.destroy(hStream); });
}

CUresult cuEventCreate(CUevent* phEvent, unsigned) { return create(phEvent, &CUctx_st::events); }

CUresult cuEventRecord(CUevent hEvent, CUstream hStream) {
  return in_context([&](CUctx_st& context) {
    const CUstream_st& stream = *context.streams.get(hStream);
    *context.events.get(hEvent) = {hStream, stream.finished + stream.queue.size()};
  });
}

CUresult cuEventSynchronize(CUevent hEvent) {
  return in_context([&](CUctx_st& context) {
    const CUevent_st& event = *context.events.get(hEvent);
    if (event.stream) context.wait(event.stream, event.after);
  });
}

CUresult cuEventDestroy(CUevent hEvent) {
  return freeing([&](CUctx_st& context) { context.events.destroy(hEvent); });
}

CUresult cuModuleLoadDataEx(CUmodule* module, const void* image, unsigned numOptions,
                            CUjit_option* options, void** optionValues) {
  const auto option = [&](CUjit_option which) {
    const unsigned i = std::find(options, options + numOptions, which) - options;
    return i < numOptions ? optionValues[i] : nullptr;
  };
  return in_context([&](CUctx_st& context) {
    const std::string_view text = static_cast<const char*>(image);
    if (setting("REFUSE_CODE", 0) != 0) fail(CUDA_ERROR_INVALID_PTX, "all code is refused");
    if (text.starts_with("\177ELF"))
      fail(CUDA_ERROR_NO_BINARY_FOR_GPU, "a cubin cannot be simulated");
    try {
      const std::shared_ptr<Module> decoded = decode_module(text);
      context.modules[*module = reinterpret_cast<CUmodule>(decoded.get())] = decoded;
    } catch (const Fault& fault) {
      std::snprintf(static_cast<char*>(option(CU_JIT_ERROR_LOG_BUFFER)),
                    reinterpret_cast<std::size_t>(option(CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES)), "%s",
                    fault.reason.c_str());
      throw;
    }
  });
}

CUresult cuModuleUnload(CUmodule hmod) {
  return freeing([&](CUctx_st& context) { context.modules.destroy(hmod); });
}

CUresult cuModuleGetFunction(CUfunction* hfunc, CUmodule hmod, const char* name) {
  return in_context([&](CUctx_st& context) {
    auto& kernels = context.modules.get(hmod)->kernels;
    if (!kernels.contains(name)) fail(CUDA_ERROR_NOT_FOUND, "there is no kernel {}", name);
    *hfunc = reinterpret_cast<CUfunction>(&kernels.at(name));
  });
}

CUresult cuFuncGetAttribute(int* pi, CUfunction_attribute attrib, CUfunction hfunc) {
  return in_context([&](CUctx_st& context) {
    const auto kernel = kernel_of(context, hfunc);
    const std::map<CUfunction_attribute, std::size_t> known{
        {CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK, kernel->most_threads},
        {CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES, kernel->static_shared_bytes},
        {CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, kernel->most_dynamic_bytes},
        {CU_FUNC_ATTRIBUTE_NUM_REGS, 0}};
    if (!known.contains(attrib)) fail(CUDA_ERROR_NOT_SUPPORTED, "that attribute is not simulated");
    *pi = static_cast<int>(known.at(attrib));
  });
}

CUresult cuFuncSetAttribute(CUfunction hfunc, CUfunction_attribute attrib, int value) {
  return in_context([&](CUctx_st& context) {
    const auto kernel = kernel_of(context, hfunc);
    if (attrib != CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES ||
        kernel->static_shared_bytes + value > shared_bytes_per_block()) {
      fail(CUDA_ERROR_INVALID_VALUE, "launch limits: {} bytes of shared memory cannot be had",
           value);
    }
    kernel->most_dynamic_bytes = value;
  });
}

CUresult cuLaunchKernel(CUfunction f, unsigned gridDimX, unsigned gridDimY, unsigned gridDimZ,
                        unsigned blockDimX, unsigned blockDimY, unsigned blockDimZ,
                        unsigned sharedMemBytes, CUstream hStream, void** kernelParams,
                        void** extra) {
  return in_context([&](CUctx_st& context) {
    const auto kernel = kernel_of(context, f);
    const Grid grid{{gridDimX, gridDimY, gridDimZ},
                    {blockDimX, blockDimY, blockDimZ},
                    sharedMemBytes,
                    copy_arguments(*kernel, kernelParams, extra),
                    setting("COSTS", 0) != 0};
    check_limits(*kernel, grid);
    ++counters().kernels[kernel->name].launches;
    context.streams.get(hStream)->queue.emplace_back(
        [kernel, grid] { run_grid(*kernel, grid, counters().kernels[kernel->name]); });
  });
}
