#include "runtime/solver/spatial_operator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "runtime/parallel/together.h"

namespace dgcc::runtime {
namespace {

std::size_t trace_count(const CellLayout& layout) {
  return layout.parts.law.detector == kernels::Detector::None ? 0 : layout.traces;
}

void require_room(const CellLayout& layout, int fields) {
  layout.parts.device->require_memory(SpatialOperator::bytes_needed(layout, fields));
  // Offsets have 32 bits; a quarter of them is left for other ranks' values.
  const std::size_t most = std::numeric_limits<unsigned>::max() / 4 * 3;
  const std::size_t needed = std::max(layout.values, layout.traces);
  if (needed > most) {
    throw InputError(fmt::format(
        "this mesh and order need arrays of {} values on one rank, and the limit is {}; use more "
        "ranks, fewer cells or a lower order",
        needed, most));
  }
}

}  // namespace

std::size_t SpatialOperator::bytes_needed(const CellLayout& layout, int fields) {
  const SolverParts& parts = layout.parts;
  const std::size_t diffusive = parts.law.diffusing > 0 ? layout.values + layout.traces : 0;
  const std::size_t hanging = parts.plan.has_mortars() ? layout.traces : 0;
  return Launcher::bytes_needed(layout) +
         (layout.values * fields + trace_count(layout) + diffusive + hanging) *
             parts.plan.scalar_bytes();
}

SpatialOperator::SpatialOperator(const CellLayout& layout, int fields)
    : layout_(layout),
      parts_(layout.parts),
      device_(*parts_.device),
      result_layout_(parts_.components(), parts_.law.sensors),
      launcher_(layout),
      maps_(parts_.plan),
      constants_(device_, (kernels::ConstantLayout(parts_.components(), parts_.law.sensors).params +
                           parts_.controls.params.size()) *
                              parts_.plan.scalar_bytes()),
      results_(device_, result_layout_.entries * sizeof(kernels::Word)),
      tables_(DeviceArray::copy_of(device_, parts_.law.table_data)),
      host_constants_(device_.allocate_pinned(constants_.bytes())),
      host_results_(device_.allocate_pinned(results_.bytes())) {
  require_room(layout, fields);
  if (parts_.plan.has_mortars()) mortars_.emplace(parts_, launcher_);
  geometry_ = std::make_unique<GeometrySource>(parts_, parts_.controls.weight);
  if (parts_.controls.coefficients)
    medium_ = std::make_unique<MediumSource>(parts_, parts_.controls);
  follow_mesh(fields);
}

void SpatialOperator::follow_mesh(int fields) {
  for (DeviceArray* array : {&traces_, &diffusive_traces_, &diffused_, &face_fluxes_, &limited_})
    *array = {};
  if (parts_.adapts()) require_room(layout_, fields);
  const VertexConnections vertices = connect_vertices(layout_);
  const FaceConnections faces = connect_faces(layout_, vertices, maps_);
  launcher_.set_links(faces.links, maps_.all());
  launcher_.set_geometry(geometry_->build(layout_));
  if (medium_) launcher_.set_medium(medium_->build(layout_));
  placed_for_.reset();
  state_halo_ = Halo(parts_, faces.state);
  trace_halo_ = Halo(parts_, faces.traces);
  if (parts_.law.detector != kernels::Detector::None)
    traces_ = DeviceArray(device_, trace_halo_.array_bytes());
  if (parts_.law.diffusing > 0) {
    diffusive_traces_ = DeviceArray(device_, trace_halo_.array_bytes());
    diffused_ = new_field();
  }
  if (mortars_) {
    mortars_->connect(faces);
    face_fluxes_ = DeviceArray(device_, trace_halo_.array_bytes());
  }
  allocate_cell_arrays(vertices);
  watch_limiter(watches_limiter_);
}

void SpatialOperator::allocate_cell_arrays(const VertexConnections& vertices) {
  const std::size_t width = parts_.plan.scalar_bytes();
  vertex_count_ = vertices.count;
  vertex_cells_ = DeviceArray::copy_of(device_, vertices.cells);
  viscosities_.clear();
  for (int kind = 0; kind < parts_.plan.elements[0].sizes.viscosities(); ++kind) {
    ViscosityArrays& arrays =
        viscosities_.emplace_back(ViscosityArrays{Halo(parts_, vertices.halo)});
    arrays.cells = DeviceArray(device_, arrays.halo.array_bytes());
    for (DeviceArray& array : arrays.vertices) array = DeviceArray(device_, vertex_count_ * width);
  }
  for (DeviceArray& array : motion_) {
    array = DeviceArray(device_, (layout_.cell_in_slot.size() + 1) * width);
  }
  for (DeviceArray* array : {&levels_, &pool_levels_, &pool_depths_}) {
    if (parts_.law.medium.has_floor)
      *array = DeviceArray(device_, viscosities_[0].halo.array_bytes());
  }
}

void SpatialOperator::follow(const Controls& controls) {
  const bool reweighs = controls.weight.params != parts_.controls.weight.params;
  // Under `adapt`, a floor's integrals follow the weight.
  const bool refits = medium_ && ((reweighs && parts_.adapts()) ||
                                  medium_->fitter().source().key != controls.coefficients->key);
  if (!reweighs && !refits) return;
  std::unique_ptr<GeometrySource> geometry;
  std::unique_ptr<MediumSource> medium;
  std::vector<Scalars> geometry_arrays, medium_arrays;
  together(*parts_.communicator, [&] {
    if (reweighs) geometry = std::make_unique<GeometrySource>(parts_, controls.weight);
    if (reweighs) geometry_arrays = geometry->build(layout_);
    if (refits) medium = std::make_unique<MediumSource>(parts_, controls);
    if (refits) medium_arrays = medium->build(layout_);
  });
  together(*parts_.communicator, [&] {
    if (reweighs) launcher_.set_geometry(geometry_arrays);
    if (refits) launcher_.set_medium(medium_arrays);
  });
  if (reweighs) geometry_ = std::move(geometry);
  if (refits) medium_ = std::move(medium);
  placed_for_.reset();
}

Arguments SpatialOperator::arguments(DeviceAddress state, double t) const {
  Arguments arguments{};
  arguments.t = t;
  arguments.viscosity_scale = viscosity_scale_;
  arguments.viscous = is_viscous_ ? 1 : 0;
  arguments.state = state;
  arguments.traces = traces_.address();
  arguments.diffusive_traces = diffusive_traces_.address();
  arguments.diffused = diffused_.address();
  arguments.face_fluxes = face_fluxes_.address();
  arguments.mortar_fluxes = mortars_ ? mortars_->fluxes() : 0;
  for (std::size_t kind = 0; kind < viscosities_.size(); ++kind) {
    arguments.cell_viscosity[kind] = viscosities_[kind].cells.address();
    arguments.vertex_viscosity[kind] = viscosities_[kind].vertices[0].address();
  }
  arguments.levels = levels_.address();
  arguments.pool_levels = pool_levels_.address();
  arguments.pool_depths = pool_depths_.address();
  arguments.limited = watches_limiter_ ? limited_.address() : 0;
  arguments.motion = motion_[0].address();
  arguments.next_motion = motion_[1].address();
  arguments.constants = constants_.address();
  arguments.tables = tables_.address();
  arguments.results = results_.address();
  return arguments;
}

void SpatialOperator::begin(const Controls& controls, const Scales& scales) {
  viscosity_scale_ = controls.viscosity_scale;
  std::vector<double> constants = scales.flattened();
  constants.insert(constants.end(), controls.params.begin(), controls.params.end());
  std::ranges::copy(Scalars::from(parts_.plan.precision, constants).bytes(), host_constants_.get());
  device_.upload(constants_.address(), host_constants_.get(), constants_.bytes());
  device_.clear(results_.address(), results_.bytes());
  if ((parts_.plan.elements[0].sizes.placed > 0 || medium_) && placed_for_ != controls.params) {
    launcher_.run(BlockKernel::Place, arguments(0, 0));
    placed_for_ = controls.params;
  }
}

void SpatialOperator::wake() { device_.clear(motion_[0].address(), motion_[0].bytes()); }

void SpatialOperator::first_stage(const Combination& next, DeviceAddress rate) {
  Arguments first = arguments(0, 0);
  first.next = next;
  first.kept.out = rate;
  launcher_.run(BlockKernel::FirstStage, first);
  std::swap(motion_[0], motion_[1]);
}

void SpatialOperator::stage(const StageWork& work) { apply(work, arguments(work.input, work.t)); }

void SpatialOperator::last_stage(const StageWork& work) {
  Arguments last = arguments(work.input, work.t);
  last.is_last = 1;
  last.step = work.step;
  for (std::size_t kind = 0; kind < viscosities_.size(); ++kind) {
    last.vertex_viscosity[kind] = viscosities_[kind].vertices[1].address();
  }
  // The host would have to wait to learn whether there is any viscosity.
  last.viscous = parts_.law.detector == kernels::Detector::None ? 0 : 1;
  if (last.viscous != 0 || parts_.adapts()) find_viscosity(last);
  apply(work, last);
}

void SpatialOperator::solve(const StageWork& work, double reach) {
  Arguments implicit = arguments(0, work.t);
  implicit.stage = work.number;
  implicit.step = work.step;
  implicit.reach = reach;
  implicit.next = work.next;
  implicit.kept = work.kept;
  launcher_.run(BlockKernel::Solve, implicit);
}

void SpatialOperator::damp(const StageWork& work) {
  Arguments damping = arguments(work.input, work.t);
  damping.is_last = work.next.out == 0 ? 1 : 0;
  damping.step = work.step;
  damping.next = work.next;
  launcher_.run(BlockKernel::Damp, damping);
}

void SpatialOperator::find_viscosity(const Arguments& arguments) {
  run_overlapped(BlockKernel::Detect, arguments, {{state_halo_, arguments.state}});
  if (arguments.viscous == 0) return;
  for (const ViscosityArrays& arrays : viscosities_) {
    exchange({{arrays.halo, arrays.cells.address()}}, [] {});
    Arguments smooth{.items = vertex_count_};
    smooth.list = vertex_cells_.address();
    smooth.state = arrays.cells.address();
    smooth.next.out = arrays.vertices[1].address();
    launcher_.run(ListKernel::Smooth, smooth);
  }
}

void SpatialOperator::apply(const StageWork& work, Arguments arguments) {
  arguments.stage = work.number;
  arguments.next = work.next;
  arguments.kept = work.kept;
  std::vector<Exchanged> arrays;
  const bool state_is_shared = arguments.is_last != 0 && arguments.viscous != 0;
  if (!state_is_shared) arrays.push_back({state_halo_, work.input});
  if (parts_.law.medium.has_floor) {
    launcher_.run(BlockKernel::Pools, arguments);
    for (const DeviceArray* array : {&pool_levels_, &pool_depths_}) {
      exchange({{viscosities_[0].halo, array->address()}}, [] {});
    }
    launcher_.run(BlockKernel::Levels, arguments);
    arrays.push_back({viscosities_[0].halo, levels_.address()});
  }
  if (parts_.law.diffusing > 0) {
    run_overlapped(BlockKernel::Diffuse, arguments, std::exchange(arrays, {}));
    exchange({{trace_halo_, diffusive_traces_.address()}}, [] {});
    if (mortars_) mortars_->spread_traces(diffusive_traces_.address());
  }
  if (arguments.viscous != 0) {
    launcher_.run(BlockKernel::Traces, arguments);
    arrays.push_back({trace_halo_, traces_.address()});
  }
  if (mortars_) {
    exchange(arrays, [] {});
    run_by_level(arguments);
  } else {
    run_overlapped(BlockKernel::Stage, arguments, arrays);
  }
  std::swap(motion_[0], motion_[1]);
}

void SpatialOperator::run_by_level(const Arguments& arguments) {
  launcher_.count_launch(BlockKernel::Stage);
  for (int level = parts_.deepest; level >= parts_.shallowest; --level) {
    if (level < parts_.deepest) {
      exchange({{trace_halo_, face_fluxes_.address()}}, [] {});
      mortars_->collect_fluxes(face_fluxes_.address(), level);
    }
    launcher_.run_level(BlockKernel::Stage, arguments, level);
  }
}

void SpatialOperator::run_overlapped(BlockKernel kernel, const Arguments& arguments,
                                     const std::vector<Exchanged>& arrays) {
  exchange(arrays, [&] { launcher_.run(kernel, arguments, Blocks::Inner); });
  launcher_.run(kernel, arguments, Blocks::Border);
}

void SpatialOperator::exchange(const std::vector<Exchanged>& arrays,
                               const std::function<void()>& meanwhile) {
  std::vector<Transfer> transfers;
  for (const auto& [halo, array] : arrays) halo.collect(launcher_, array, transfers);
  parts_.communicator->start_exchange(transfers);
  meanwhile();
  parts_.communicator->finish_exchange();
  for (const auto& [halo, array] : arrays) {
    halo.deliver(launcher_, array);
    if (mortars_ && &halo == &state_halo_) mortars_->join_states(array);
  }
}

Readings SpatialOperator::finish(int stop) {
  device_.download(host_results_.get(), results_.address(), results_.bytes());
  std::vector<kernels::Word> words(result_layout_.entries);
  std::memcpy(words.data(), host_results_.get(), results_.bytes());
  return reduce_results(words, parts_.law, stop, *parts_.communicator);
}

void SpatialOperator::accept(const Readings& readings) {
  for (ViscosityArrays& arrays : viscosities_) std::swap(arrays.vertices[0], arrays.vertices[1]);
  is_viscous_ = readings.viscosity > 0;
}

std::vector<bool> SpatialOperator::sheets() const {
  const Scalars levels = Scalars::download(device_, parts_.plan.precision, levels_.address(),
                                           layout_.cell_in_slot.size());
  std::vector<bool> sheets;
  for (const int cell : layout_.owned)
    sheets.push_back(levels[layout_.slot_of_cell[cell]] == -HUGE_VAL);
  return sheets;
}

double SpatialOperator::viscous_share() const {
  if (!is_viscous_ || layout_.owned.empty()) return 0;
  const Scalars viscosity = Scalars::download(
      device_, parts_.plan.precision, viscosities_[0].cells.address(), layout_.cell_in_slot.size());
  const auto viscous = std::ranges::count_if(
      layout_.owned, [&](int cell) { return viscosity[layout_.slot_of_cell[cell]] > 0; });
  return static_cast<double>(viscous) / static_cast<double>(layout_.owned.size());
}

void SpatialOperator::watch_limiter(bool on) {
  watches_limiter_ = on && !parts_.law.positive_names.empty();
  if (!watches_limiter_) return;
  const std::size_t bytes = layout_.cell_in_slot.size() * parts_.plan.scalar_bytes();
  if (limited_.bytes() == 0) limited_ = DeviceArray(device_, bytes);
  device_.clear(limited_.address(), bytes);
}

TreatedCells SpatialOperator::treated_cells() const {
  const auto read = [&](bool is_used, const DeviceArray& array) {
    const std::size_t slots = layout_.cell_in_slot.size();
    return is_used && slots > 0
               ? Scalars::download(device_, parts_.plan.precision, array.address(), slots)
               : Scalars(parts_.plan.precision, slots);
  };
  const Scalars viscosity = read(is_viscous_, viscosities_[0].cells);
  const Scalars limited = read(watches_limiter_, limited_);
  TreatedCells counts;
  for (const int cell : layout_.owned) {
    const int slot = layout_.slot_of_cell[cell];
    counts.viscous += viscosity[slot] > 0;
    counts.limited += limited[slot] > 0;
    counts.either += viscosity[slot] > 0 || limited[slot] > 0;
  }
  return counts;
}

}  // namespace dgcc::runtime
