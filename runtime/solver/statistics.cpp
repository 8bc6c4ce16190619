#include "runtime/solver/statistics.h"

#include <algorithm>

namespace dgcc::runtime {

using kernels::Kept;

Statistics::Statistics(const CellLayout& layout, const SpatialOperator& spatial)
    : layout_(layout), parts_(layout.parts), spatial_(spatial), units_(parts_.units.statistics) {
  for (const std::string& name : parts_.law.measuring.statistics) entries_.push_back({name});
  const std::size_t bytes = layout.values / parts_.components() * entries_.size() * Kept::entries *
                            parts_.plan.scalar_bytes();
  parts_.device->require_memory(bytes);
  kept_ = DeviceArray(*parts_.device, bytes);
  shares_ = DeviceArray(*parts_.device, entries_.size() * sizeof(kernels::StepShare));
}

template <class Visit>
void Statistics::for_each_value(Visit visit) const {
  const std::size_t width = entries_.size() * Kept::entries;
  for (const int cell : layout_.owned) {
    const CellLayout::Place place = layout_.place(cell);
    const std::size_t first = (place.value - place.lane) / parts_.components() * width + place.lane;
    for (std::size_t i = 0; i < parts_.plan.elements[place.element].sizes.nodes * width; ++i) {
      visit(first + i * parts_.plan.lanes, i % width / Kept::entries);
    }
  }
}

SavedStatistics Statistics::saved() const {
  const Scalars stored = Scalars::download(*parts_.device, parts_.plan.precision, kept_.address(),
                                           kept_.bytes() / parts_.plan.scalar_bytes());
  SavedStatistics result{entries_};
  for_each_value([&](std::size_t at, std::size_t statistic) {
    result.values.push_back(stored[at] * (units_.empty() ? 1 : units_[statistic]));
  });
  return result;
}

void Statistics::upload(const std::vector<double>& values) {
  units_ = parts_.units.statistics;
  Scalars stored(parts_.plan.precision, kept_.bytes() / parts_.plan.scalar_bytes());
  auto next = values.begin();
  for_each_value([&](std::size_t at, std::size_t statistic) {
    stored.set(at, *next++ / (units_.empty() ? 1 : units_[statistic]));
  });
  if (kept_.bytes() > 0)
    parts_.device->upload(kept_.address(), stored.bytes().data(), kept_.bytes());
}

DeviceAddress Statistics::address() {
  if (units_ != parts_.units.statistics) upload(saved().values);
  return kept_.address();
}

std::vector<int> Statistics::resume(const SavedStatistics& saved, DeviceAddress state, double t) {
  std::size_t nodes = 0;
  for (const int cell : layout_.owned)
    nodes += parts_.plan.elements[layout_.place(cell).element].sizes.nodes;
  std::vector<double> values(nodes * entries_.size() * Kept::entries);
  std::vector<int> begun;
  for (int s = 0; s < std::ssize(entries_); ++s) {
    SavedStatistics::Entry& entry = entries_[s];
    entry.from = parts_.controls.statistics_from[s];
    const auto earlier = std::ranges::find_if(saved.entries, [&](const auto& other) {
      return other.name == entry.name && other.from == entry.from;
    });
    if (earlier == saved.entries.end()) {
      entry.start = std::max(entry.from, t);
      begun.push_back(s);
      continue;
    }
    entry.start = earlier->start;
    for (std::size_t node = 0; node < nodes; ++node) {
      const std::size_t from = node * saved.entries.size() + (earlier - saved.entries.begin());
      std::copy_n(&saved.values[from * Kept::entries], Kept::entries,
                  &values[(node * entries_.size() + s) * Kept::entries]);
    }
  }
  upload(values);
  if (!begun.empty()) add_step(state, t, t);
  return begun;
}

void Statistics::follow_controls(DeviceAddress state, double t) {
  const auto& wanted = parts_.controls.statistics_from;
  if (!std::ranges::equal(entries_, wanted, {}, &SavedStatistics::Entry::from))
    resume(saved(), state, t);
  // What they follow may jump with a param.
  add_step(state, t, t);
}

void Statistics::add_step(DeviceAddress state, double from, double to) {
  std::vector<kernels::StepShare> shares;
  for (const SavedStatistics::Entry& entry : entries_) {
    if (to <= entry.start) {
      shares.push_back({1, 1, 1});
    } else if (from <= entry.start) {
      shares.push_back({(entry.start - from) / (to - from), 1, 1});
    } else {
      shares.push_back({0, (to - from) / (to - entry.start), 0});
    }
  }
  parts_.device->upload(shares_.address(), shares.data(), shares_.bytes());
  Arguments arguments = spatial_.arguments(state, to / parts_.units.time);
  arguments.list = shares_.address();
  arguments.kept.out = address();
  spatial_.launcher().run(BlockKernel::Statistics, arguments);
}

}  // namespace dgcc::runtime
