#include "tests/simgpu/grid.h"

#include <algorithm>
#include <memory>

#include "tests/simgpu/fault.h"
#include "tests/simgpu/warp.h"

namespace simgpu {
namespace {

Stamp next_tick() {
  static Stamp now = 0;
  return now += tick;
}

Extent position(std::uint64_t index, const Extent& extent) {
  return {index % extent[0], index / extent[0] % extent[1], index / extent[0] / extent[1]};
}

void prepare_memory(Kernel& kernel, const Grid& grid) {
  for (std::size_t i = 0; i < grid.arguments.size(); ++i)
    kernel.parameters[i]->data = grid.arguments[i];
  kernel.shared.front()->size = grid.dynamic_bytes;
  for (const auto& variable : kernel.variables) {
    variable->reserve(variable->is_per_thread() ? volume(grid.threads) : 1);
  }
}

/// In the order of `special_registers`, but for the block's position.
void set_special_registers(const Warp& warp, int first_thread, const Grid& grid) {
  for (int lane = 0; lane < warp_size; ++lane) {
    const Extent thread = position(first_thread + lane, grid.threads);
    for (int axis = 0; axis < 3; ++axis) {
      warp.at(axis)[lane] = thread[axis];
      warp.at(3 + axis)[lane] = grid.threads[axis];
      warp.at(9 + axis)[lane] = grid.blocks[axis];
    }
  }
}

/// The barrier that all threads stand at, or null if all have left.
const Instruction* common_barrier(const Kernel& kernel, const std::vector<Warp>& warps) {
  const Instruction* barrier = nullptr;
  for (const Warp& warp : warps) {
    for (const Warp::Path& path : warp.at_barrier()) {
      const Instruction* here = &kernel.code[path.next];
      if (barrier && barrier != here) {
        fail(CUDA_ERROR_LAUNCH_FAILED,
             "divergent barrier: threads wait at lines {} and {} of the PTX", barrier->line,
             here->line);
      }
      barrier = here;
    }
  }
  if (barrier && std::ranges::any_of(warps, &Warp::has_exits)) {
    fail(CUDA_ERROR_LAUNCH_FAILED, "divergent barrier: some threads never reach line {} of the PTX",
         barrier->line);
  }
  return barrier;
}

void run_block(const Kernel& kernel, std::vector<Warp>& warps, const Extent& block, Clock& clock,
               CostMeter* meter) {
  if (meter) meter->start_block();
  clock.block = next_tick();
  for (Warp& warp : warps) {
    for (int axis = 0; axis < 3; ++axis) warp.at(6 + axis).fill(block[axis]);
    warp.start();
  }
  while (true) {
    clock.phase = next_tick();
    for (Warp& warp : warps) warp.run();
    const Instruction* barrier = common_barrier(kernel, warps);
    if (!barrier) return;
    if (meter) meter->pass_barrier();
    int votes = 0;
    for (const Warp& warp : warps) votes += warp.votes(barrier->inputs[0]);
    for (Warp& warp : warps) {
      warp.at(barrier->result).fill(votes);
      warp.pass_barrier();
    }
  }
}

}  // namespace

void run_grid(Kernel& kernel, const Grid& grid, KernelCounters& counters) {
  prepare_memory(kernel, grid);
  const int threads = static_cast<int>(volume(grid.threads));
  const std::size_t each = kernel.warp_registers;
  static std::vector<Lanes> registers;
  registers.resize(std::max(registers.size(), each * (threads / warp_size + 1)));

  std::unique_ptr<CostMeter> meter;
  if (grid.counts_costs) {
    counters.costs.push_back({volume(grid.blocks), threads, grid.dynamic_bytes});
    meter = std::make_unique<CostMeter>(kernel, (threads + warp_size - 1) / warp_size,
                                        counters.costs.back());
  }
  Clock clock{.launch = next_tick()};
  std::vector<Warp> warps;
  for (int first = 0; first < threads; first += warp_size) {
    warps.emplace_back(kernel, MemoryUnit{kernel, clock, counters, first}, meter.get(),
                       std::span(registers).subspan(warps.size() * each, each),
                       std::min(warp_size, threads - first));
    set_special_registers(warps.back(), first, grid);
  }
  for (std::uint64_t block = 0; block < volume(grid.blocks); ++block) {
    try {
      run_block(kernel, warps, position(block, grid.blocks), clock, meter.get());
    } catch (Fault& fault) {
      fault.reason += fmt::format(", in block {} of kernel {}", block, kernel.name);
      throw;
    }
  }
}

}  // namespace simgpu
