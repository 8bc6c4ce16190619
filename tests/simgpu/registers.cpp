#include "tests/simgpu/program.h"

namespace simgpu {
namespace {

struct Life {
  int block = -1;
  int last_use = -1;
  /// Written, for all active threads, before it is read, and mentioned in one basic block only.
  bool is_brief = true;
  Register place = no_register;
};

template <class Visitor>
void for_each_input(Instruction& instruction, Visitor visit) {
  for (Register& input : instruction.inputs) {
    if (input != no_register) visit(input);
  }
  if (instruction.guard != no_register) visit(instruction.guard);
}

/// Threads wait for others only at the start of a basic block.
std::vector<bool> block_starts(const std::vector<Instruction>& code) {
  std::vector<bool> starts(code.size() + 1);
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (code[i].kind >= Instruction::Branch) starts[i + 1] = true;
    if (code[i].kind == Instruction::Branch) starts[code[i].target] = true;
  }
  return starts;
}

std::vector<Life> find_lives(std::vector<Instruction>& code, int count) {
  const std::vector<bool> starts = block_starts(code);
  std::vector<Life> lives(count);
  for (int i = 0, block = 0; i < static_cast<int>(code.size()); ++i) {
    // A barrier's operands are used after other warps have run, as if in a block of their own.
    block += starts[i] || code[i].kind == Instruction::Barrier;
    const auto mention = [&](Register number, bool overwrites) {
      Life& life = lives[number];
      life.is_brief &= life.block == block || (life.block < 0 && overwrites);
      life.block = block;
      life.last_use = i;
    };
    for_each_input(code[i], [&](Register number) { mention(number, false); });
    if (code[i].result != no_register) {
      mention(code[i].result, code[i].guard == no_register);
    }
  }
  return lives;
}

}  // namespace

void assign_registers(Kernel& kernel, int count,
                      const std::map<std::uint64_t, Register>& constants) {
  std::vector<Life> lives = find_lives(kernel.code, count);
  const auto add_common = [&](std::uint64_t bits) {
    kernel.common_registers.emplace_back().fill(bits);
    return ~static_cast<Register>(kernel.common_registers.size() - 1);
  };
  add_common(0);  // The place of `no_register`, which serves as scratch.
  for (const auto& [bits, number] : constants) lives[number].place = add_common(bits);
  for (Register number = 0; number < kernel.warp_registers; ++number) lives[number].place = number;

  std::vector<Register> vacant;
  for (int i = 0; i < static_cast<int>(kernel.code.size()); ++i) {
    const auto renumber = [&](Register& number) {
      Life& life = lives[number];
      if (life.place == no_register && !life.is_brief) life.place = kernel.warp_registers++;
      if (life.place == no_register) {
        if (vacant.empty()) vacant.push_back(add_common(0));
        life.place = vacant.back();
        vacant.pop_back();
      }
      if (life.is_brief && life.last_use == i) {
        vacant.push_back(life.place);
        life.last_use = -1;
      }
      number = life.place;
    };
    // The result first, so that it never takes the place of an input.
    if (kernel.code[i].result != no_register) renumber(kernel.code[i].result);
    for_each_input(kernel.code[i], renumber);
  }
}

}  // namespace simgpu
