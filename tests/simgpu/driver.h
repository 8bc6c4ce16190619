// The state behind the driver API.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "tests/simgpu/fault.h"
#include "tests/simgpu/program.h"
#include "tests/simgpu/simgpu.h"

/// Work runs as late as the API allows, so that a missing wait gives a wrong answer.
struct CUstream_st {
  std::deque<std::function<void()>> queue;
  std::uint64_t finished = 0;
};

struct CUevent_st {
  CUstream stream = nullptr;
  std::uint64_t after = 0;  ///< How many of the stream's jobs come before it.
};

namespace simgpu {

/// The live objects of one kind, by their handles.
template <class Handle, class Object>
struct Handles : std::map<Handle, std::shared_ptr<Object>> {
  const std::shared_ptr<Object>& get(Handle handle) const {
    const auto found = this->find(handle);
    if (found == this->end()) fail(CUDA_ERROR_INVALID_HANDLE, "no such handle in this context");
    return found->second;
  }
  void destroy(Handle handle) { get(handle), this->erase(handle); }
};

}  // namespace simgpu

struct CUctx_st {
  int users = 0;
  CUresult sticky_fault = CUDA_SUCCESS;
  simgpu::Handles<CUdeviceptr, simgpu::Region> allocations;
  simgpu::Handles<const void*, std::vector<std::byte>> pinned;
  simgpu::Handles<CUstream, CUstream_st> streams;
  simgpu::Handles<CUevent, CUevent_st> events;
  simgpu::Handles<CUmodule, simgpu::Module> modules;

  /// Runs the stream's jobs until `count` of them have finished; by default, all.
  void wait(CUstream stream, std::uint64_t count = UINT64_MAX);
};

namespace simgpu {

/// `$SIMGPU_<name>`, with which a test changes the device.
long setting(const char* name, long otherwise);
std::size_t shared_bytes_per_block();
Counters& counters();

/// One call of the API, under the device's lock. A Fault is printed and becomes its status.
CUresult guarded(const std::function<void()>& call);
/// The same for a call that needs a current context, and that a kernel's earlier fault spoils.
CUresult in_context(const std::function<void(CUctx_st&)>& call);
/// The same for a call that frees something, which works after a fault too.
CUresult freeing(const std::function<void(CUctx_st&)>& call);

}  // namespace simgpu
