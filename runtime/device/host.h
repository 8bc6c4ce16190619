#pragma once

#include <cstddef>
#include <string>

#include "runtime/device/device.h"

namespace dgcc::runtime {

/// The cores that the process may use, after its affinity mask and its container's quota.
int usable_cores();

/// The bytes that the process can still take, after its own and its container's limits.
std::size_t available_host_memory();

/// This machine's processor, as a device with `usable_cores()` threads.
DeviceLimits host_limits();

/// A size for a message, such as `1.5 GiB`.
std::string describe_bytes(std::size_t bytes);

/// An environment variable's value; empty if it is not set.
std::string environment(const char* name);

}  // namespace dgcc::runtime
