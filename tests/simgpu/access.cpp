#include "tests/simgpu/access.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>

#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

constexpr int sector_bits = 5;

bool is_allowed(const Access& access, const Region& region, bool writes) {
  if (writes && (region.is_table || region.space == Space::Parameter)) return false;
  return access.space == Space::Generic || access.space == region.space ||
         (access.space == Space::Parameter && region.space == Space::Argument);
}

const char* verb(bool writes) { return writes ? "write" : "read"; }

Region& region_for(const Kernel& kernel, const Access& access, std::uint64_t lane, bool writes) {
  const std::uint64_t address = generic_address(access, lane);
  Region* region = find_region(kernel, address);
  if (!region) {
    fail(CUDA_ERROR_ILLEGAL_ADDRESS, "{} of {:#x}, which is not live device memory", verb(writes),
         address);
  }
  if (!region->contains(address, access.bytes)) {
    fail(CUDA_ERROR_ILLEGAL_ADDRESS, "out of bounds: {} at byte {} of {} ({} bytes)", verb(writes),
         static_cast<std::int64_t>(address - region->base), region->name, region->size);
  }
  if (!is_allowed(access, *region, writes)) {
    fail(CUDA_ERROR_INVALID_ADDRESS_SPACE, "{} of {} in the wrong state space", verb(writes),
         region->name);
  }
  if (access.bytes >> region->piece_bits == 0) region->split_history(access.bytes);
  return *region;
}

[[noreturn]] void refuse(CUresult status, const char* rule, bool writes, const Region& region,
                         std::uint64_t offset, int thread) {
  fail(status, "{}: {} at byte {} of {} by thread {}", rule, verb(writes), offset, region.name,
       thread);
}

/// Checks and records the accesses of the `active` lanes, and hands each one's bytes to `transfer`.
/// Gives the lanes that fall outside the region. With `as_several`, a lane stands for many threads.
template <class Word, bool writes, class Transfer>
Mask visit_lanes(const MemoryUnit& unit, const Access access, Region& region,
                 const Lanes& addresses, Mask active, bool as_several, Transfer transfer) {
  const std::uint64_t address_bits = access.space == Space::Shared ? UINT32_MAX : UINT64_MAX;
  const std::uint64_t shift = access.offset - region.base, last = region.size - sizeof(Word);
  const std::uint64_t alignment = std::max(access.request, access.bytes) - 1;
  const int first_thread = unit.first_thread, piece_bits = region.piece_bits;
  const Stamp first_stamp = unit.clock.phase + (as_several ? several_threads : 0);
  const Clock clock = unit.clock;
  std::byte* const data = region.data.data();
  History* const history = region.history.data();

  // Nearly all the simulator's time goes here, so the usual cases get their own copy of the loop.
  const auto loop = [&](int pieces, std::size_t stride,
                        Recorder recorder) __attribute__((always_inline)) {
    Mask elsewhere = 0;
    for (; active != 0; active &= active - 1) {
      const int lane = std::countr_zero(active), thread = first_thread + lane;
      const std::uint64_t offset = (addresses[lane] + shift) & address_bits;
      if (offset > last) [[unlikely]] {
        elsewhere |= Mask{1} << lane;
        continue;
      }
      if ((offset & alignment) != 0) {
        refuse(CUDA_ERROR_MISALIGNED_ADDRESS, "misaligned", writes, region, offset, thread);
      }
      const std::size_t place = offset + thread * stride;
      for (int i = 0; i < pieces; ++i) {
        History& piece = history[(place >> piece_bits) + i];
        const Stamp self = first_stamp | thread;
        if (const char* rule = writes ? recorder.write(piece, self) : recorder.read(piece, self)) {
          refuse(CUDA_ERROR_LAUNCH_FAILED, rule, writes, region, offset, thread);
        }
      }
      transfer(lane, data + place);
    }
    return elsewhere;
  };
  const int pieces =
      region.is_table || region.space > Space::Local ? 0 : sizeof(Word) >> piece_bits;
  if (pieces == 0 && !region.is_per_thread()) return loop(0, 0, {});
  if (pieces == 1 && region.space == Space::Shared && !access.is_ordered)
    return loop(1, 0, {clock});
  return loop(pieces, region.is_per_thread() ? region.size : 0,
              {clock, region.space == Space::Global, access.is_ordered, access.is_readonly});
}

void count_traffic(KernelCounters& counters, const Region& region, const Access& access,
                   const Lanes& addresses, Mask lanes) {
  if (region.space != Space::Global || access.request == 0) return;
  if (!region.is_table) counters.bytes += std::popcount(lanes) * access.request;
  std::array<std::uint64_t, warp_size> sectors;
  std::uint64_t* end = sectors.data();
  std::uint64_t highest = 0, previous = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    const std::uint64_t sector =
        (addresses[std::countr_zero(lanes)] + access.offset) >> sector_bits;
    if (sector == previous) continue;
    if (sector > highest || std::find(sectors.data(), end, sector) == end) *end++ = sector;
    highest = std::max(highest, previous = sector);
  }
  (region.is_table ? counters.table_sectors : counters.sectors) += end - sectors.data();
}

bool is_uniform(const Lanes& addresses, Mask active) {
  const std::uint64_t first = addresses[std::countr_zero(active)];
  std::uint64_t differences = 0;
#pragma omp simd reduction(| : differences)
  for (std::uint64_t lane = 0; lane < warp_size; ++lane) {
    differences |= (addresses[lane] ^ first) & -(std::uint64_t{active} >> lane & 1);
  }
  return differences == 0;
}

template <class Word>
void load_words(const MemoryUnit& unit, const Access& access, const Lanes& addresses, Mask active,
                Lanes& values) {
  const auto read = [&values, is_signed = access.is_signed](int lane, const std::byte* bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    values[lane] = is_signed ? static_cast<std::uint64_t>(std::make_signed_t<Word>(word)) : word;
  };
  while (active != 0) {
    const int first = std::countr_zero(active);
    Region& region = region_for(unit.kernel, access, addresses[first], false);
    const bool broadcasts =
        !std::has_single_bit(active) && !region.is_per_thread() && is_uniform(addresses, active);
    const Mask lanes = broadcasts ? Mask{1} << first : active;
    active = visit_lanes<Word, false>(unit, access, region, addresses, lanes, broadcasts, read);
    count_traffic(unit.counters, region, access, addresses, lanes & ~active);
    if (broadcasts) values.fill(std::uint64_t{values[first]});
  }
}

template <class Word>
void store_words(const MemoryUnit& unit, const Access& access, const Lanes& addresses, Mask active,
                 const Lanes& values) {
  const auto write = [&values](int lane, std::byte* bytes) {
    std::memcpy(bytes, &values[lane], sizeof(Word));
  };
  while (active != 0) {
    Region& region = region_for(unit.kernel, access, addresses[std::countr_zero(active)], true);
    const Mask lanes = active;
    active = visit_lanes<Word, true>(unit, access, region, addresses, lanes, false, write);
    count_traffic(unit.counters, region, access, addresses, lanes & ~active);
  }
}

template <class Visitor>
void with_word(int bytes, Visitor visit) {
  if (bytes == 8) return visit(std::uint64_t());
  if (bytes == 4) return visit(std::uint32_t());
  if (bytes == 2) return visit(std::uint16_t());
  return visit(std::uint8_t());
}

}  // namespace

void MemoryUnit::load(const Access& access, const Lanes& addresses, Mask active,
                      Lanes& values) const {
  with_word(access.bytes,
            [&]<class Word>(Word) { load_words<Word>(*this, access, addresses, active, values); });
}

void MemoryUnit::store(const Access& access, const Lanes& addresses, Mask active,
                       const Lanes& values) const {
  with_word(access.bytes,
            [&]<class Word>(Word) { store_words<Word>(*this, access, addresses, active, values); });
}

}  // namespace simgpu
