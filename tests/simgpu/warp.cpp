#include "tests/simgpu/warp.h"

#include <algorithm>
#include <bit>
#include <functional>

#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

void blend(Lanes& into, const Lanes& from, std::uint64_t mask) {
#pragma omp simd
  for (std::uint64_t lane = 0; lane < warp_size; ++lane) {
    into[lane] ^= (into[lane] ^ from[lane]) & -(mask >> lane & 1);
  }
}

void add_path(std::vector<Warp::Path>& paths, Warp::Path path) {
  if (path.threads == 0) return;
  const auto place = std::ranges::lower_bound(paths, path.next, std::greater(), &Warp::Path::next);
  if (place != paths.end() && place->next == path.next) {
    place->threads |= path.threads;
  } else {
    paths.insert(place, path);
  }
}

}  // namespace

Warp::Warp(Kernel& kernel, const MemoryUnit& memory, CostMeter* meter, std::span<Lanes> registers,
           int threads)
    : code_(kernel.code),
      memory_(memory),
      meter_(meter),
      own_(registers.data()),
      common_(kernel.common_registers.data()),
      all_(~Mask{0} >> (warp_size - threads)) {}

void Warp::start() {
  ready_ = {{0, all_}};
  has_exits_ = false;
}

void Warp::run() {
  while (!ready_.empty()) {
    const Path path = ready_.back();
    ready_.pop_back();
    follow(path);
  }
}

int Warp::votes(Register predicate) const { return std::popcount(where(predicate) & all_); }

void Warp::pass_barrier() {
  ready_ = {{waiting_.front().next + 1, all_}};
  waiting_.clear();
}

Mask Warp::where(Register predicate) const {
  const Lanes& lanes = at(predicate);
  std::uint64_t mask = 0;
#pragma omp simd reduction(| : mask)
  for (std::uint64_t lane = 0; lane < warp_size; ++lane) mask |= (lanes[lane] & 1) << lane;
  return static_cast<Mask>(mask);
}

void Warp::follow(Path path) try {
  const int others = ready_.empty() ? static_cast<int>(code_.size()) : ready_.back().next;
  while (path.threads != 0 && path.next < others) {
    const Instruction& instruction = code_[path.next];
    ++memory_.counters.warp_instructions;
    Mask active = path.threads;
    if (instruction.guard != no_register) {
      active &= instruction.guard_value ? where(instruction.guard) : ~where(instruction.guard);
    }
    if (meter_) [[unlikely]] {
      meter_->issue(memory_.first_thread / warp_size, instruction, at(instruction.inputs[0]),
                    active);
    }
    if (active == 0) {
      ++path.next;
    } else if (instruction.kind < Instruction::Branch) {
      execute(instruction, active);
      ++path.next;
    } else if (instruction.kind == Instruction::Branch && active == path.threads) {
      path.next = instruction.target;
    } else {
      if (instruction.kind == Instruction::Trap) fail(CUDA_ERROR_LAUNCH_FAILED, "trap");
      if (instruction.kind == Instruction::Branch) add_path(ready_, {instruction.target, active});
      if (instruction.kind == Instruction::Barrier) add_path(waiting_, {path.next, active});
      has_exits_ |= instruction.kind == Instruction::Exit;
      path = {path.next + 1, path.threads & ~active};
      break;
    }
  }
  add_path(ready_, path);
} catch (Fault& fault) {
  fault.reason += fmt::format(", at line {} of the PTX", code_[path.next].line);
  throw;
}

void Warp::execute(const Instruction& instruction, Mask active) {
  const auto& [a, b, c, d] = instruction.inputs;
  if (instruction.kind == Instruction::Store) {
    return memory_.store(instruction.access, at(a), active, at(b));
  }
  // Idle threads' lanes may be overwritten only in a register that dies with its basic block.
  const bool is_free =
      active == all_ || (instruction.result < 0 && instruction.guard == no_register);
  const bool in_place =
      is_free && (instruction.kind == Instruction::Compute ||
                  (instruction.kind == Instruction::Load && instruction.result != a));
  Lanes& result = at(in_place ? instruction.result : no_register);
  if (instruction.kind == Instruction::Load) {
    memory_.load(instruction.access, at(a), active, result);
  } else if (instruction.kind == Instruction::Atomic) {
    update_atomically(instruction, active, result);
  } else if (instruction.rounding == FE_TONEAREST) {
    instruction.operation(result, at(a), at(b), at(c), at(d));
  } else {
    std::fesetround(instruction.rounding);
    instruction.operation(result, at(a), at(b), at(c), at(d));
    std::fesetround(FE_TONEAREST);
  }
  if (!in_place) blend(at(instruction.result), result, active);
}

void Warp::update_atomically(const Instruction& instruction, Mask active, Lanes& old) {
  const auto& [address, b, c, d] = instruction.inputs;
  for (Lanes updated; active != 0; active &= active - 1) {
    const Mask thread = active & -active;
    memory_.load(instruction.access, at(address), thread, old);
    instruction.operation(updated, old, at(b), at(c), at(d));
    memory_.store(instruction.access, at(address), thread, updated);
  }
}

}  // namespace simgpu
