#include "runtime/solver/launcher.h"

#include <algorithm>
#include <array>
#include <chrono>

#include "runtime/solver/geometry.h"
#include "runtime/solver/medium.h"
#include "templates/shared/tallies.h"

namespace dgcc::runtime {
namespace {

constexpr std::array list_kernel_names{"smooth", "pack", "sum", "rates"};

/// How many blocks work at once where each needs scratch in global memory.
int resident_groups(const KernelPlan& plan) { return 2 * plan.limits.processors; }

std::size_t global_scratch_bytes(const KernelPlan& plan) {
  if (!plan.global_scratch) return 0;
  return plan.scratch_scalars() * plan.scalar_bytes() * resident_groups(plan);
}

std::vector<Wide> large_matrices(const ElementPlan& element) {
  std::vector<Wide> entries;
  for (const NamedMatrix& named : element.operators) {
    const std::vector<Wide>& own = named.matrix.entries;
    if (!is_embedded(named.matrix)) entries.insert(entries.end(), own.begin(), own.end());
  }
  return entries;
}

/// [checked point][geometry node], and then what `gradient_at_node` needs of a curved cell.
std::vector<Wide> position_tables(const ElementPlan& plan) {
  const Element& element = plan.element;
  std::vector<Wide> entries = position_weights(element.kind, element.checked_points()).entries;
  if (!plan.sizes.affine && (plan.sizes.surveys_gradient || plan.sizes.senses_gradient)) {
    std::ranges::copy(position_slopes(element.kind, element.basis.nodes()).entries,
                      std::back_inserter(entries));
  }
  return entries;
}

int groups_for(int items, int per_group) { return items / per_group + (items % per_group > 0); }

}  // namespace

Launcher::Launcher(const CellLayout& layout)
    : layout_(layout),
      plan_(layout.parts.plan),
      device_(*layout.parts.device),
      scratch_(device_, global_scratch_bytes(plan_)) {
  Module& module = *layout.parts.module;
  const auto upload = [&](const std::vector<Wide>& values) {
    return Scalars::from(plan_.precision, values).upload(device_);
  };
  for (std::size_t index = 0; index < plan_.elements.size(); ++index) {
    const Element& element = plan_.elements[index].element;
    elements_.push_back({.matrices = upload(large_matrices(plan_.elements[index])),
                         .position_weights = upload(position_tables(plan_.elements[index])),
                         .stage_flops = 2 * product_flops(plan_.elements[index])});
    if (plan_.has(BlockKernel::Levels)) {
      elements_.back().projection = upload(element.basis.projection(element.volume).entries);
    }
    for (const auto& [kernel, name] : block_kernels) {
      elements_.back().scratch_bytes.push_back(plan_.scratch_bytes(kernel, plan_.elements[index]));
      elements_.back().kernels.push_back(
          plan_.has(kernel) ? &module.kernel(element.kind.name() + "_" + name) : nullptr);
    }
  }
  for (const NamedKernel& named : block_kernels) times_.push_back({named.name});
  for (const char* name : list_kernel_names) {
    times_.push_back({name});
    const bool is_present = plan_.measures || ListKernel(list_kernels_.size()) < ListKernel::Sum;
    list_kernels_.push_back(is_present ? &module.kernel(name) : nullptr);
  }
}

void Launcher::set_links(const std::vector<std::vector<unsigned>>& links,
                         const std::vector<unsigned>& maps) {
  maps_ = DeviceArray::copy_of(device_, maps);
  for (std::size_t index = 0; index < elements_.size(); ++index) {
    elements_[index].links = DeviceArray::copy_of(device_, links[index]);
  }
}

void Launcher::set_geometry(const std::vector<Scalars>& geometry) {
  device_.wait();
  for (std::size_t index = 0; index < elements_.size(); ++index) {
    elements_[index].geometry = {};
    elements_[index].geometry = geometry[index].upload(device_);
  }
}

std::size_t Launcher::bytes_needed(const CellLayout& layout) {
  const KernelPlan& plan = layout.parts.plan;
  std::size_t bytes = global_scratch_bytes(plan);
  for (std::size_t index = 0; index < plan.elements.size(); ++index) {
    const kernels::Sizes& sizes = plan.elements[index].sizes;
    bytes +=
        ((kernels::GeometryLayout(sizes).entries + medium_entries(layout.parts.law.medium, sizes)) *
             plan.scalar_bytes() +
         kernels::LinkLayout(sizes).entries * sizeof(unsigned)) *
        layout.ranges[index].blocks * plan.lanes;
  }
  return bytes;
}

void Launcher::set_medium(const std::vector<Scalars>& arrays) {
  for (std::size_t index = 0; index < arrays.size(); ++index) {
    elements_[index].medium = {};
    elements_[index].medium = arrays[index].upload(device_);
  }
}

void Launcher::count_launch(BlockKernel kernel) const {
  if (timed_) ++times_[static_cast<std::size_t>(kernel)].launches;
}

void Launcher::run(BlockKernel kernel, const Arguments& arguments, Blocks blocks) const {
  // All kinds of element, and the inner and border blocks, count as one launch.
  if (blocks != Blocks::Border) count_launch(kernel);
  for (std::size_t element = 0; element < elements_.size(); ++element) {
    run(kernel, static_cast<int>(element), arguments, blocks);
  }
}

void Launcher::run(BlockKernel kernel, int element, Arguments arguments, Blocks blocks) const {
  const BlockRange& range = layout_.ranges[element];
  arguments.first_block = blocks == Blocks::Border ? range.inner_blocks : 0;
  arguments.blocks =
      (blocks == Blocks::Inner ? range.inner_blocks : range.blocks) - arguments.first_block;
  run_given_blocks(kernel, element, arguments);
}

void Launcher::run_level(BlockKernel kernel, Arguments arguments, int level) const {
  for (std::size_t element = 0; element < elements_.size(); ++element) {
    const std::vector<int>& starts = layout_.ranges[element].level_starts;
    arguments.first_block = starts[level];
    arguments.blocks = starts[level + 1] - starts[level];
    run_given_blocks(kernel, static_cast<int>(element), arguments);
  }
}

void Launcher::run_given_blocks(BlockKernel kernel, int element, Arguments& arguments) const {
  const BlockRange& range = layout_.ranges[element];
  const ElementData& data = elements_[element];
  const kernels::Sizes& sizes = plan_.elements[element].sizes;
  arguments.first_value = static_cast<unsigned>(range.first_value);
  arguments.first_trace = static_cast<unsigned>(range.first_trace);
  arguments.first_slot = range.first_slot;
  arguments.geometry = data.geometry.address();
  arguments.medium = data.medium.address();
  if (kernel == BlockKernel::Place) arguments.weights = data.projection.address();
  arguments.links = data.links.address();
  arguments.maps = maps_.address();
  arguments.matrices = data.matrices.address();
  arguments.position_weights = data.position_weights.address();

  const bool takes_list = kernel == BlockKernel::Evaluate || kernel == BlockKernel::Probe;
  if (takes_list) arguments.blocks = groups_for(arguments.items, kernels::items_per_group);
  const bool is_light = kernel == BlockKernel::FirstStage || kernel == BlockKernel::Detect ||
                        kernel == BlockKernel::Pools || kernel == BlockKernel::Levels ||
                        (kernel >= BlockKernel::Mark && kernel != BlockKernel::Probe);
  const double cost = is_light ? 10.0 * sizes.field_entries() : data.stage_flops;
  const auto number = static_cast<std::size_t>(kernel);
  launch(*data.kernels[number], number, arguments, data.scratch_bytes[number], cost * plan_.lanes);
}

void Launcher::run(ListKernel kernel, Arguments arguments) const {
  const int per_group = kernels::items_per_group * plan_.lanes;
  arguments.blocks = groups_for(arguments.items, per_group);
  const auto index = static_cast<std::size_t>(kernel);
  const std::size_t number = block_kernels.size() + index;
  if (timed_) ++times_[number].launches;
  const double item_cost = kernel < ListKernel::Sum ? 40 : 20 * kernels::rows_per_item;
  launch(*list_kernels_[index], number, arguments, 0, item_cost * per_group);
}

void Launcher::launch(Kernel& kernel, std::size_t number, Arguments& arguments,
                      std::size_t scratch_bytes, double group_cost) const {
  if (arguments.blocks == 0) return;
  Launch shape{.groups = arguments.blocks,
               .lanes = plan_.lanes,
               .rows = plan_.rows,
               .group_cost = group_cost,
               .arguments = &arguments,
               .argument_bytes = sizeof arguments};
  if (plan_.global_scratch) {
    arguments.scratch = scratch_.address();
    shape.groups = std::min(shape.groups, resident_groups(plan_));
  } else {
    shape.scratch_bytes = scratch_bytes;
  }
  if (!timed_) {
    kernel.launch(shape);
    return;
  }
  device_.wait();
  const auto start = std::chrono::steady_clock::now();
  kernel.launch(shape);
  device_.wait();
  times_[number].seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<KernelTime> Launcher::kernel_times() const {
  std::vector<KernelTime> times = times_;
  std::erase_if(times, [](const KernelTime& time) { return time.launches == 0; });
  return times;
}

}  // namespace dgcc::runtime
