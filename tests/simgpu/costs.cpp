#include "tests/simgpu/costs.h"

#include <algorithm>
#include <bit>

#include "tests/simgpu/access.h"

namespace simgpu {
namespace {

constexpr int cycle_bytes = 128, bank_bytes = 4, banks = cycle_bytes / bank_bytes;
constexpr int sector_bytes = 32;

template <class Visitor>
void for_each_lane(Mask lanes, Visitor visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
}

/// The pieces of memory, whose size is a power of two, that the lanes' requests touch.
std::vector<std::uint64_t> pieces_touched(const Lanes& addresses, Mask lanes, int bytes, int size) {
  std::vector<std::uint64_t> pieces;
  pieces.reserve(std::popcount(lanes) * (bytes / size + 1));
  const int bits = std::countr_zero<unsigned>(size);
  for_each_lane(lanes, [&](int lane) {
    for (int i = 0; i < bytes; i += size) pieces.push_back((addresses[lane] + i) >> bits);
  });
  std::ranges::sort(pieces);
  pieces.erase(std::unique(pieces.begin(), pieces.end()), pieces.end());
  return pieces;
}

/// Whether each lane asks for the same as the lane whose number differs from its own in this bit.
bool is_paired(const Lanes& addresses, Mask lanes, int bit) {
  bool paired = true;
  for_each_lane(lanes, [&](int lane) {
    paired &= (lanes >> (lane ^ bit) & 1) == 0 || addresses[lane] == addresses[lane ^ bit];
  });
  return paired;
}

/// A cycle serves 128 bytes' worth of lanes, so doubles go half a warp at a time. Twice as many
/// lanes go together where close neighbours share their addresses.
template <class Cycles>
std::uint64_t sum_over_passes(const Lanes& addresses, Mask lanes, int bytes, Cycles cycles) {
  const bool shares = is_paired(addresses, lanes, 1) || is_paired(addresses, lanes, 2);
  const int together = std::min(warp_size, (shares ? 2 : 1) * cycle_bytes / bytes);
  std::uint64_t sum = 0;
  for (int first = 0; first < warp_size; first += together) {
    sum += cycles(lanes & (~Mask{0} >> (warp_size - together) << first));
  }
  return sum;
}

/// A bank gives one word in a cycle, to any number of lanes.
std::uint64_t cycles_in_banks(const Lanes& addresses, Mask lanes, int bytes) {
  return sum_over_passes(addresses, lanes, bytes, [&](Mask pass) {
    std::array<std::size_t, banks> words{};
    for (const auto word : pieces_touched(addresses, pass, bytes, bank_bytes))
      ++words[word % banks];
    return std::ranges::max(words);
  });
}

/// The cache gives four sectors in a cycle, from any lines.
std::uint64_t cycles_in_cache(const Lanes& addresses, Mask lanes, int bytes) {
  const auto passes = sum_over_passes(addresses, lanes, bytes, [](Mask pass) { return pass != 0; });
  const std::size_t sectors = pieces_touched(addresses, lanes, bytes, sector_bytes).size();
  return std::max(passes, (sectors * sector_bytes + cycle_bytes - 1) / cycle_bytes);
}

}  // namespace

CostMeter::CostMeter(const Kernel& kernel, int warps, LaunchCosts& costs)
    : kernel_(kernel), costs_(costs), timelines_(warps) {}

void CostMeter::start_block() {
  const std::size_t registers = kernel_.common_registers.size() + kernel_.warp_registers;
  std::ranges::fill(timelines_, Timeline{.ready = std::vector<int>(registers)});
  cached_.clear();
}

void CostMeter::issue(int warp, const Instruction& instruction, const Lanes& addresses,
                      Mask active) {
  Timeline& timeline = timelines_[warp];
  int* const ready = timeline.ready.data() + kernel_.common_registers.size();
  int time = std::max(timeline.earliest, ready[instruction.guard]);
  if (active != 0) {
    for (const Register input : instruction.inputs) time = std::max(time, ready[input]);
  }
  timeline.latest = std::max(timeline.latest, time);
  if (instruction.kind >= Instruction::Branch) {
    timeline.earliest = timeline.latest;
  } else if (active != 0) {
    if (instruction.kind != Instruction::Compute) {
      time = request(timeline, instruction, addresses, active, time);
    }
    // A warp's own register may still wait for the lanes of another path.
    const Register result = instruction.result;
    if (result != no_register) ready[result] = result < 0 ? time : std::max(time, ready[result]);
  }
  costs_.round_trips = std::max(costs_.round_trips, timeline.latest);
}

void CostMeter::pass_barrier() {
  const int last = std::ranges::max_element(timelines_, {}, &Timeline::latest)->latest;
  for (Timeline& timeline : timelines_) timeline.earliest = timeline.latest = last;
}

int CostMeter::request(Timeline& timeline, const Instruction& instruction, const Lanes& addresses,
                       Mask active, int time) {
  const Access& access = instruction.access;
  Lanes places{};
  Mask shared = 0, global = 0, local = 0, constant = 0, uncached = 0;
  for_each_lane(active, [&](int lane) {
    const Mask bit = Mask{1} << lane;
    places[lane] = generic_address(access, addresses[lane]);
    const Region* region = find_region(kernel_, places[lane]);
    if (!region) return;  // The access itself will fault.
    if (region->space == Space::Shared) shared |= bit;
    if (region->space == Space::Global) global |= bit;
    if (region->space == Space::Global && !region->is_table) uncached |= bit;
    if (region->space == Space::Local) local |= bit;
    if (region->space == Space::Constant || region->space == Space::Parameter) constant |= bit;
  });
  if (const int bytes = access.request) {
    if (shared != 0) costs_.shared_cycles += cycles_in_banks(places, shared, bytes);
    if (global != 0) costs_.l1_cycles += cycles_in_cache(places, global, bytes);
    // The threads' local words of one address lie side by side, and fill a line.
    costs_.l1_cycles += pieces_touched(places, local, bytes, bank_bytes).size();
    costs_.constant_loads += pieces_touched(places, constant, bytes, bytes).size();
  }

  if (uncached == 0) return time;
  if (instruction.kind != Instruction::Load) {
    timeline.last_store = std::max(timeline.last_store, time);
  } else if (!access.is_readonly) {
    time = std::max(time, timeline.last_store);
  }
  int answered = time;
  if (instruction.kind == Instruction::Store) return answered;
  for_each_lane(uncached, [&](int lane) {
    answered = std::max(answered, arrival(instruction, places[lane], time));
  });
  return answered;
}

int CostMeter::arrival(const Instruction& instruction, std::uint64_t address, int time) {
  if (instruction.access.is_ordered) return time + 1;
  int& arrives = cached_.try_emplace(address / sector_bytes, time + 1).first->second;
  return arrives = std::min(arrives, time + 1);
}

}  // namespace simgpu
