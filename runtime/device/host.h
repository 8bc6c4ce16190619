#pragma once

#include <cstddef>
#include <string>

#include "runtime/device/device.h"
#include "runtime/device/host_limits.h"

namespace dgcc::runtime {

/// This machine's processor, as a device with `usable_cores()` threads.
DeviceLimits host_limits();

/// A size for a message, such as `1.5 GiB`.
std::string describe_bytes(std::size_t bytes);

/// An environment variable's value; empty if it is not set.
std::string environment(const char* name);
/// Whether an environment variable is set to anything but nothing or 0.
bool is_switched_on(const char* name);

}  // namespace dgcc::runtime
