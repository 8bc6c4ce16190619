#include "tests/simgpu/memory.h"

#include <algorithm>
#include <deque>
#include <utility>

namespace simgpu {
namespace {

constexpr std::uint64_t device_window = std::uint64_t{1} << 55;
constexpr int region_bits = 34;
/// Addresses rest before they are used again, so that a use after free is seen.
constexpr std::size_t resting_addresses = 1024;

struct Directory {
  std::vector<Region*> regions;
  std::deque<std::size_t> vacant;
};

/// Never destroyed, since a program's static objects may still free memory.
Directory& directory() {
  static auto* const only = new Directory;
  return *only;
}

}  // namespace

Region::Region(Space its_space, std::string its_name, std::size_t bytes)
    : space(its_space), name(std::move(its_name)), size(bytes) {
  auto& [regions, vacant] = directory();
  if (vacant.size() > resting_addresses) {
    number_ = vacant.front();
    vacant.pop_front();
  } else {
    number_ = regions.size();
    regions.emplace_back();
  }
  regions[number_] = this;
  base = device_window + (number_ << region_bits) + (std::uint64_t{1} << (region_bits - 2));
  reserve(1);
}

Region::~Region() {
  directory().regions[number_] = nullptr;
  directory().vacant.push_back(number_);
}

Region* Region::near(std::uint64_t address) {
  const std::uint64_t number = (address - device_window) >> region_bits;
  return number < directory().regions.size() ? directory().regions[number] : nullptr;
}

void Region::reserve(std::size_t copies) {
  if (data.size() >= copies * size) return;
  data.resize(copies * size);
  history.resize((data.size() >> piece_bits) + 1);
  if (is_per_thread()) split_history(size);
}

void Region::split_history(std::uint64_t offsets_and_sizes) {
  for (; offsets_and_sizes % (1U << piece_bits) != 0; --piece_bits) {
    std::vector<History> halves(2 * history.size());
    for (std::size_t i = 0; i < halves.size(); ++i) halves[i] = history[i / 2];
    history = std::move(halves);
  }
}

void Region::mark_written(std::size_t offset, std::size_t bytes) {
  split_history(offset | bytes);
  std::fill_n(&history[offset >> piece_bits], bytes >> piece_bits, History{.written = 1});
}

bool Region::is_written(std::size_t offset, std::size_t bytes) {
  split_history(offset | bytes);
  const History* first = &history[offset >> piece_bits];
  return std::all_of(first, first + (bytes >> piece_bits),
                     [](const History& piece) { return piece.written != 0; });
}

}  // namespace simgpu
