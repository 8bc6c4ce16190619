// PTX, decoded into instructions that a whole warp executes at once.
#pragma once

#include <array>
#include <cfenv>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "tests/simgpu/memory.h"

namespace simgpu {

constexpr int warp_size = 32;
constexpr int most_block_threads = 1024;

/// One bit for each thread of a warp.
using Mask = std::uint32_t;

/// A register of a warp. Readers ignore the bits above their type's width.
struct alignas(64) Lanes : std::array<std::uint64_t, warp_size> {};

using Operation = void (*)(Lanes& result, const Lanes&, const Lanes&, const Lanes&, const Lanes&);

/// By PTX's name without rounding, `ftz` or `sat`, such as `setp.lt.f64`. Null if unknown.
Operation find_operation(const std::string& name);

/// Each warp has its own registers from 0 up. Those below 0 are common to all warps: constants,
/// and values that die within their basic block.
using Register = int;
constexpr Register no_register = -1;

/// The first registers of each warp.
constexpr std::array<std::string_view, 12> special_registers{
    "%tid.x",   "%tid.y",   "%tid.z",   "%ntid.x",   "%ntid.y",   "%ntid.z",
    "%ctaid.x", "%ctaid.y", "%ctaid.z", "%nctaid.x", "%nctaid.y", "%nctaid.z"};

struct Access {
  Space space = Space::Generic;
  std::uint8_t bytes = 0;
  /// The size of the request, on the first part of a vector; 0 on its other parts.
  std::uint8_t request = 0;
  bool is_signed = false;
  bool is_ordered = false;   ///< Atomic or volatile.
  bool is_readonly = false;  ///< Through the cache that does not see this launch's stores.
  std::int64_t offset = 0;
};

struct Instruction {
  /// Memory is addressed by the first input. A barrier counts the threads whose first input is set.
  enum Kind : std::uint8_t { Compute, Load, Store, Atomic, Branch, Barrier, Exit, Trap };

  Kind kind = Compute;
  Register result = no_register;
  std::array<Register, 4> inputs{no_register, no_register, no_register, no_register};
  Operation operation = nullptr;
  int rounding = FE_TONEAREST;
  Register guard = no_register;
  bool guard_value = true;
  int target = 0;
  int line = 0;
  Access access;
};

struct Kernel {
  std::string name;
  std::vector<Instruction> code;
  int warp_registers = special_registers.size();
  std::vector<Lanes> common_registers;  ///< Register r is at ~r.

  std::vector<Region*> parameters;
  std::vector<Region*> shared;  ///< The dynamic memory, then each static variable.
  std::vector<std::unique_ptr<Region>> variables;

  int most_threads = most_block_threads;
  std::size_t static_shared_bytes = 0;
  std::size_t most_dynamic_bytes = 0;
};

struct Module {
  std::vector<std::unique_ptr<Region>> variables;
  std::map<std::string, Kernel> kernels;
};

/// Calls are inlined. Faults on anything that is not simulated.
std::shared_ptr<Module> decode_module(std::string_view ptx);

/// Renumbers the registers that the decoder counted from 0, so that a warp's state stays in cache.
void assign_registers(Kernel& kernel, int count,
                      const std::map<std::uint64_t, Register>& constants);

}  // namespace simgpu
