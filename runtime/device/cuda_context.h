#pragma once

#include <memory>

#include "runtime/device/cuda_driver.h"

namespace dgcc::runtime::cuda {

/// A GPU's primary context. Whatever is made in it shares its ownership, and so is freed first.
class Context : public std::enable_shared_from_this<Context> {
 public:
  explicit Context(int device) : device_(device) {
    check(driver().cuDevicePrimaryCtxRetain(&handle_, device), "opening the GPU");
  }
  ~Context() { driver().cuDevicePrimaryCtxRelease(device_); }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  /// Calls the driver with this context current on the calling thread, and then restores the one
  /// that an embedding program may have there.
  template <class... Parameters, class... Arguments>
  Status call(Status (*function)(Parameters...), Arguments... arguments) const {
    if (const Status pushed = driver().cuCtxPushCurrent(handle_); pushed != Success) return pushed;
    const Status status = function(arguments...);
    Handle popped = nullptr;
    driver().cuCtxPopCurrent(&popped);
    return status;
  }

  std::shared_ptr<void> own(Handle handle, Status (*destroy)(Handle)) const {
    return {handle, [self = shared_from_this(), destroy](Handle h) { self->call(destroy, h); }};
  }

 private:
  int device_;
  Handle handle_ = nullptr;
};

}  // namespace dgcc::runtime::cuda
