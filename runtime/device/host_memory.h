#pragma once

#include <cstddef>
#include <memory>

namespace dgcc::runtime {

/// Uncleared memory, aligned to 64 bytes; null if there is none.
///
/// Large blocks ask for huge pages. Their starts are staggered by `serial`, so that equal-sized
/// fields, which a kernel walks in step, do not compete for the same cache sets.
std::shared_ptr<std::byte> allocate_host_memory(std::size_t bytes, unsigned serial = 0);

}  // namespace dgcc::runtime
