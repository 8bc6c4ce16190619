#include "runtime/solver/adapting/recycling_device.h"

#include "dgcc/error.h"

namespace dgcc::runtime {

template <class Test>
void RecyclingDevice::give_back(Test is_unwanted) {
  std::erase_if(blocks_, [&](const auto& entry) {
    const bool goes = entry.second.is_free && is_unwanted(entry.second);
    if (goes) device_.release(entry.first);
    return goes;
  });
}

RecyclingDevice::~RecyclingDevice() {
  give_back([](const Block&) { return true; });
}

void RecyclingDevice::tidy() {
  give_back([](const Block& block) { return block.is_stale; });
  for (auto& [address, block] : blocks_) block.is_stale = block.is_free;
}

bool RecyclingDevice::has_room(std::size_t bytes) {
  try {
    device_.require_memory(bytes);
    return true;
  } catch (const BackendError&) {
    return false;
  }
}

void RecyclingDevice::require_memory(std::size_t bytes) {
  // Asking the system takes as long as a small mesh's step.
  if (bytes <= largest_granted_) return;
  std::size_t kept = 0;
  for (const auto& [address, block] : blocks_) kept += block.is_free ? block.bytes : 0;
  if (bytes > kept) device_.require_memory(bytes - kept);
  largest_granted_ = bytes;
}

DeviceAddress RecyclingDevice::allocate(std::size_t bytes) {
  if (bytes == 0) return 0;
  auto best = blocks_.end();
  for (auto entry = blocks_.begin(); entry != blocks_.end(); ++entry) {
    const Block& block = entry->second;
    const bool fits = block.is_free && block.bytes >= bytes && block.bytes / 2 <= bytes;
    if (fits && (best == blocks_.end() || block.bytes < best->second.bytes)) best = entry;
  }
  if (best != blocks_.end()) {
    best->second = {best->second.bytes};
    return best->first;
  }
  give_back([&](const Block& block) { return block.bytes < bytes && 8 * block.bytes > bytes; });
  const std::size_t ample = bytes + bytes / 4;
  return blocks_.emplace(device_.allocate(ample), Block{ample}).first->first;
}

void RecyclingDevice::release(DeviceAddress address) noexcept {
  if (const auto found = blocks_.find(address); found != blocks_.end())
    found->second.is_free = true;
}

}  // namespace dgcc::runtime
