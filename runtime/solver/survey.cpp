#include "runtime/solver/survey.h"

#include <algorithm>
#include <cmath>

#include "runtime/solver/geometry.h"
#include "runtime/solver/survey_weights.h"
#include "runtime/solver/tally.h"
#include "runtime/solver/weigher.h"

namespace dgcc::runtime {

Survey::Survey(const CellLayout& layout, const SpatialOperator& spatial)
    : layout_(layout),
      parts_(layout.parts),
      spatial_(spatial),
      cell_rows_(layout.cell_in_slot.size() / parts_.plan.lanes *
                 kernels::terms_per_cell(parts_.plan.limits.is_gpu)),
      elements_(parts_.plan.elements.size()) {
  Device& device = *parts_.device;
  weigh_cells();
  place_gauges();
  tallies_ = DeviceArray(
      device, sources_.size() * sizeof(TallyWords) + parts_.components() * sizeof(kernels::Word));
  host_tallies_ = device.allocate_pinned(tallies_.bytes());
}

void Survey::weigh_cells() {
  Device& device = *parts_.device;
  if (!parts_.units.are_the_users()) {
    weight_unit_ = typical_weight(*parts_.coarse_mesh, parts_.controls.weight);
  }
  for (int index = 0; index < std::ssize(elements_) && parts_.law.measuring.integrals > 0;
       ++index) {
    const Rule& rule = parts_.plan.elements[index].element.volume;
    elements_[index].volumes = cell_volumes(layout_, index, weight_unit_).upload(device);
    elements_[index].shares = Scalars::from(parts_.plan.precision, rule.weights).upload(device);
  }
}

void Survey::place_gauges() {
  Device& device = *parts_.device;
  const MeasuringSummary& measuring = parts_.law.measuring;
  const SitePoints points = site_points(layout_, measuring.integrals * cell_rows_, weight_unit_);
  for (std::size_t index = 0; index < elements_.size(); ++index) {
    const auto& [probes, references, frames] = points.elements[index];
    ElementArrays& arrays = elements_[index];
    arrays.probes = DeviceArray::copy_of(device, probes);
    if (probes.empty()) continue;
    const Element& element = parts_.plan.elements[index].element;
    std::vector<Matrix> row{position_weights(element.kind, references),
                            element.basis.values(references)};
    if (measuring.probes_gradient) row.push_back(gradient_slopes(element, references));
    arrays.weights = Scalars::from(parts_.plan.precision, side_by_side(row).entries).upload(device);
    arrays.frames = Scalars::from(parts_.plan.precision, frames).upload(device);
  }

  const int dim = parts_.mesh->dim;
  sources_.assign(measuring.integrals, {dim, cell_rows_, false, true});
  sources_.insert(sources_.end(), measuring.maxima, {.is_maximum = true});
  for (std::size_t number = 0; number < measuring.sites.size(); ++number) {
    const MeasuringSummary::Site& site = measuring.sites[number];
    sources_.insert(sources_.end(), site.readings,
                    {site.is_gauge ? 0 : dim - 1, points.rows[number], false, !site.is_gauge});
  }
  std::size_t rows = 0;
  for (const Source& source : sources_) rows += source.rows;
  terms_ = DeviceArray(device, rows * parts_.plan.lanes * parts_.plan.scalar_bytes());
  list_sums();
}

double Survey::unit_of(std::size_t reading) const {
  const Units& units = parts_.units;
  if (units.are_the_users()) return 1;
  const Source& source = sources_[reading];
  return units.readings[reading] * std::pow(units.length, source.dimensions) *
         (source.is_integral ? weight_unit_ : 1);
}

void Survey::list_sums() {
  std::vector<kernels::TermRows> list;
  std::size_t first = 0;
  for (int reading = 0; reading < std::ssize(sources_); ++reading) {
    for (const std::size_t end = first + sources_[reading].rows; first < end;) {
      const std::size_t count = std::min<std::size_t>(end - first, kernels::rows_per_item);
      list.push_back({unit_of(reading), first, static_cast<int>(count), reading});
      first += count;
    }
  }
  sums_ = DeviceArray::copy_of(*parts_.device, list);
  listed_units_ = parts_.units.readings;
}

void Survey::queue_readings(DeviceAddress state, double t) {
  if (listed_units_ != parts_.units.readings) list_sums();
  const Launcher& launcher = spatial_.launcher();
  const MeasuringSummary& measuring = parts_.law.measuring;
  const bool reads_cells = measuring.integrals + measuring.maxima > 0;
  Arguments arguments = spatial_.arguments(state, t / parts_.units.time);
  arguments.results = tallies_.address();
  arguments.next.out = terms_.address();
  if (reads_cells) launcher.count_launch(BlockKernel::Survey);
  if (!measuring.sites.empty()) launcher.count_launch(BlockKernel::Probe);
  for (int index = 0; index < std::ssize(elements_); ++index) {
    const ElementArrays& arrays = elements_[index];
    arguments.items = static_cast<int>(cell_rows_);
    arguments.list = arrays.shares.address();
    arguments.weights = arrays.volumes.address();
    if (reads_cells) launcher.run(BlockKernel::Survey, index, arguments);
    arguments.items = static_cast<int>(arrays.probes.bytes() / sizeof(kernels::Probe));
    arguments.list = arrays.probes.address();
    arguments.weights = arrays.weights.address();
    arguments.kept.out = arrays.frames.address();
    launcher.run(BlockKernel::Probe, index, arguments);
  }
  if (sums_.bytes() == 0) return;
  arguments.items = static_cast<int>(sums_.bytes() / sizeof(kernels::TermRows)) * parts_.plan.lanes;
  arguments.list = sums_.address();
  arguments.state = terms_.address();
  launcher.run(ListKernel::Sum, arguments);
}

void Survey::queue_rates(DeviceAddress rate) const {
  const int lanes = parts_.plan.lanes;
  const auto nodes = static_cast<unsigned>(layout_.values / parts_.components() / lanes);
  const auto items =
      static_cast<int>((nodes + kernels::rows_per_item - 1) / kernels::rows_per_item);
  Arguments arguments{.items = items * lanes, .first_value = nodes};
  arguments.state = rate;
  arguments.results = tallies_.address() + sources_.size() * sizeof(TallyWords);
  spatial_.launcher().run(ListKernel::Rates, arguments);
}

Survey::Result Survey::take(Wanted wanted, DeviceAddress state, DeviceAddress rate, double t) {
  Device& device = *parts_.device;
  device.clear(tallies_.address(), tallies_.bytes());
  if (wanted == Wanted::Everything) queue_readings(state, t);
  if (parts_.law.measuring.has_residual) queue_rates(rate);
  device.download(host_tallies_.get(), tallies_.address(), tallies_.bytes());
  const auto ranks = parts_.communicator->all_gather({host_tallies_.get(), tallies_.bytes()});

  Result result;
  std::vector<TallyWords> tallies(ranks.size());
  for (std::size_t reading = 0; reading < sources_.size() && wanted == Wanted::Everything;
       ++reading) {
    for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
      std::memcpy(&tallies[rank], &ranks[rank][reading * sizeof(TallyWords)], sizeof(TallyWords));
    }
    result.readings.push_back(sources_[reading].is_maximum ? maximum_of(tallies) * unit_of(reading)
                                                           : sum_of(tallies, unit_of(reading)));
  }
  for (int c = 0; c < parts_.components(); ++c) {
    double largest = 0;
    for (const std::vector<std::byte>& bytes : ranks) {
      kernels::Word word = 0;
      std::memcpy(&word, &bytes[sources_.size() * sizeof(TallyWords) + c * sizeof word],
                  sizeof word);
      largest = std::max(largest, raised_value(word));
    }
    result.rates.push_back(largest * parts_.units.of_component(c) / parts_.units.time);
  }
  return result;
}

}  // namespace dgcc::runtime
