#include "tests/simgpu/access.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>

#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

constexpr int sector_bits = 5;

std::uint64_t generic_address(const Access& access, std::uint64_t lane) {
  const std::uint64_t address = lane + access.offset;
  return access.space == Space::Shared ? shared_window + static_cast<std::uint32_t>(address)
                                       : address;
}

bool is_allowed(const Access& access, const Region& region, bool writes) {
  if (writes && (region.space == Space::Constant || region.space == Space::Parameter)) return false;
  return access.space == Space::Generic || access.space == region.space ||
         (access.space == Space::Parameter && region.space == Space::Argument);
}

/// The rules for one instruction's accesses to one region.
template <class Word, bool writes>
class Checker {
 public:
  Checker(const MemoryUnit& unit, const Access& access, std::uint64_t address)
      : access_(access), clock_(unit.clock), region_(find(unit.kernel, address)) {
    if (!is_allowed(access, region_, writes)) {
      fail(CUDA_ERROR_INVALID_ADDRESS_SPACE, "{} of {} in the wrong state space", verb,
           region_.name);
    }
    region_.split_history(sizeof(Word));
    const bool is_global = region_.space == Space::Global;
    // Only global memory outlives a block, and no barrier orders two blocks.
    oldest_write_ = is_global ? 1 : clock_.block;
    other_blocks_ = is_global ? clock_.block - clock_.launch : 0;
  }

  Region& region() const { return region_; }

  /// Checks and records the accesses of those `active` lanes that fall inside the region, and gives
  /// each one's bytes to `transfer`. With `as_several`, a lane stands for several threads.
  template <class Transfer>
  Mask run(const Lanes& addresses, Mask active, int first_thread, bool as_several,
           Transfer transfer) const {
    const bool is_tracked = region_.space <= Space::Local;
    const std::size_t stride = region_.is_per_thread() ? region_.size : 0;
    const std::uint64_t alignment = std::max(access_.request, access_.bytes) - 1;
    const std::uint64_t base = region_.base, last = region_.size - sizeof(Word);
    const int piece_bits = region_.piece_bits, pieces = sizeof(Word) >> piece_bits;
    std::byte* const data = region_.data.data();
    History* const history = region_.history.data();
    Mask elsewhere = 0;
    for (; active != 0; active &= active - 1) {
      const int lane = std::countr_zero(active), thread = first_thread + lane;
      const std::uint64_t offset = generic_address(access_, addresses[lane]) - base;
      if (offset > last) {
        elsewhere |= Mask{1} << lane;
        continue;
      }
      if ((offset & alignment) != 0)
        refuse(CUDA_ERROR_MISALIGNED_ADDRESS, "misaligned", offset, thread);
      const std::size_t place = offset + thread * stride;
      const Stamp self = clock_.phase + (as_several ? several_threads : thread);
      for (int i = 0; is_tracked && i < pieces; ++i) {
        if (const char* broken = record(history[(place >> piece_bits) + i], self)) {
          refuse(CUDA_ERROR_LAUNCH_FAILED, broken, offset, thread);
        }
      }
      transfer(lane, data + place);
    }
    return elsewhere;
  }

 private:
  static constexpr const char* verb = writes ? "write" : "read";

  static Region& find(const Kernel& kernel, std::uint64_t address) {
    const std::uint64_t variable = (address - shared_window) >> shared_variable_bits;
    Region* region =
        variable < kernel.shared.size() ? kernel.shared[variable] : Region::near(address);
    if (!region) {
      fail(CUDA_ERROR_ILLEGAL_ADDRESS, "{} of {:#x}, which is not live device memory", verb,
           address);
    }
    if (!region->contains(address, sizeof(Word))) {
      fail(CUDA_ERROR_ILLEGAL_ADDRESS, "out of bounds: {} at byte {} of {} ({} bytes)", verb,
           static_cast<std::int64_t>(address - region->base), region->name, region->size);
    }
    return *region;
  }

  bool by_other_block(Stamp earlier) const { return earlier - clock_.launch < other_blocks_; }
  bool races(Stamp earlier, Stamp self) const {
    return (earlier >= clock_.phase && earlier != self) || by_other_block(earlier);
  }

  /// Gives the rule that is broken, if any. Atomic and volatile accesses leave no trace, so they
  /// race only with plain ones.
  const char* record(History& piece, Stamp self) const {
    if (races(piece.written, self)) return "race with another thread's write";
    if constexpr (writes) {
      if (races(piece.read, self)) return "race with another thread's read";
      piece.written = access_.is_ordered ? std::max(piece.written, oldest_write_) : self;
    } else {
      if (piece.written < oldest_write_) return "unwritten memory";
      if (access_.is_readonly && piece.written >= clock_.launch) return "stale read-only cache";
      if (access_.is_ordered || by_other_block(piece.read)) return nullptr;
      piece.read =
          piece.read >= clock_.phase && piece.read != self ? clock_.phase + several_threads : self;
    }
    return nullptr;
  }

  [[noreturn]] void refuse(CUresult status, const char* rule, std::uint64_t offset,
                           int thread) const {
    fail(status, "{}: {} at byte {} of {} by thread {}", rule, verb, offset, region_.name, thread);
  }

  const Access access_;
  const Clock clock_;
  Region& region_;
  Stamp oldest_write_;
  Stamp other_blocks_;
};

void count_traffic(KernelCounters& counters, const Region& region, const Access& access,
                   const Lanes& addresses, Mask lanes) {
  if (region.space != Space::Global || access.request == 0) return;
  if (!region.is_table) counters.bytes += std::popcount(lanes) * access.request;
  std::array<std::uint64_t, warp_size> sectors;
  std::uint64_t* end = sectors.data();
  std::uint64_t highest = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    const std::uint64_t sector =
        (addresses[std::countr_zero(lanes)] + access.offset) >> sector_bits;
    if (sector > highest || (sector < highest && std::find(sectors.data(), end, sector) == end)) {
      *end++ = sector;
    }
    highest = std::max(highest, sector);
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
  const auto read = [&](int lane, const std::byte* bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    values[lane] =
        access.is_signed ? static_cast<std::uint64_t>(std::make_signed_t<Word>(word)) : word;
  };
  while (active != 0) {
    const int first = std::countr_zero(active);
    const Checker<Word, false> checker(unit, access, generic_address(access, addresses[first]));
    const bool broadcasts = !std::has_single_bit(active) && !checker.region().is_per_thread() &&
                            is_uniform(addresses, active);
    const Mask lanes = broadcasts ? Mask{1} << first : active;
    active = checker.run(addresses, lanes, unit.first_thread, broadcasts, read);
    count_traffic(unit.counters, checker.region(), access, addresses, lanes & ~active);
    if (broadcasts) values.fill(std::uint64_t{values[first]});
  }
}

template <class Word>
void store_words(const MemoryUnit& unit, const Access& access, const Lanes& addresses, Mask active,
                 const Lanes& values) {
  const auto write = [&](int lane, std::byte* bytes) {
    std::memcpy(bytes, &values[lane], sizeof(Word));
  };
  while (active != 0) {
    const std::uint64_t first = generic_address(access, addresses[std::countr_zero(active)]);
    const Checker<Word, true> checker(unit, access, first);
    const Mask lanes = active;
    active = checker.run(addresses, lanes, unit.first_thread, false, write);
    count_traffic(unit.counters, checker.region(), access, addresses, lanes & ~active);
  }
}

template <class Visitor>
void with_word(int bytes, Visitor visit) {
  if (bytes == 8) return visit(std::uint64_t());
  if (bytes == 4) return visit(std::uint32_t());
  return bytes == 2 ? visit(std::uint16_t()) : visit(std::uint8_t());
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
