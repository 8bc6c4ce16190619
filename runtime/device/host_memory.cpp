#include "runtime/device/host_memory.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <limits>

namespace dgcc::runtime {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t page = 4096;
constexpr std::size_t huge_page = 2 << 20;
constexpr std::size_t smallest_mapping = 128 << 10;

#if defined(__SANITIZE_ADDRESS__)
constexpr bool sanitized = true;
#elif defined(__has_feature)
constexpr bool sanitized = __has_feature(address_sanitizer);
#else
constexpr bool sanitized = false;
#endif

std::shared_ptr<std::byte> from_heap(std::size_t bytes) {
  void* start = nullptr;
  if (posix_memalign(&start, cache_line, bytes) != 0) return nullptr;
  return {static_cast<std::byte*>(start), [](std::byte* block) { std::free(block); }};
}

std::shared_ptr<std::byte> from_pages(std::size_t bytes, std::size_t stagger) {
  std::size_t used = bytes + stagger;
  // A huge page that is mostly unused would be wasted memory, so a short tail keeps small ones.
  const std::size_t huge = (used + huge_page / 4) / huge_page * huge_page;
  used = std::max(used, huge);
  const std::size_t mapped = used + huge_page;
  void* mapping = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;
  void* start = mapping;
  std::size_t space = mapped;
  std::align(huge_page, used, start, space);
  madvise(start, huge, MADV_HUGEPAGE);
  return {static_cast<std::byte*>(start) + stagger,
          [mapping, mapped](std::byte*) { munmap(mapping, mapped); }};
}

}  // namespace

std::shared_ptr<std::byte> allocate_host_memory(std::size_t bytes, unsigned serial) {
  if (bytes > std::numeric_limits<std::size_t>::max() / 2) return nullptr;
  // The sanitizer checks the bounds of heap blocks only.
  if (bytes < smallest_mapping || sanitized) return from_heap(bytes);
  return from_pages(bytes, serial % 16 * (page + 5 * cache_line));
}

}  // namespace dgcc::runtime
