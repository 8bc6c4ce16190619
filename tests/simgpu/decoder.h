#pragma once

#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "tests/simgpu/program.h"
#include "tests/simgpu/ptx_text.h"

namespace simgpu {

struct Function {
  std::vector<Declaration> parameters;  ///< The result comes first, as in a call.
  Reader body;                          ///< From the directives before its brace.
};

/// What a module declares outside its functions.
struct Globals {
  std::unordered_map<std::string_view, Function> functions;
  std::unordered_map<std::string_view, std::uint64_t> addresses;
  std::unordered_map<std::string_view, std::size_t> shared_bytes;  ///< 0 for the dynamic memory.
};

/// Decodes one kernel, with all that it calls.
class Decoder {
 public:
  Decoder(const Globals& globals, Kernel& kernel) : globals_(globals), kernel_(kernel) {}
  void decode(const Function& entry);

 private:
  struct Scope {
    std::unordered_map<std::string_view, Register> names;  ///< Variables are constant addresses.
    std::unordered_set<std::string_view> register_stems;   ///< `%r` for `%r<10>`.
  };
  /// One inlined call.
  struct Frame {
    std::deque<Scope> scopes;
    std::unordered_map<std::string_view, int> labels;
    std::unordered_map<std::string_view, std::vector<int>> jump_tables;
  };

  // Declarations, names and control flow.
  void decode_body(const Function& function, const std::vector<Register>& arguments);
  void decode_statement();
  void declare_registers();
  Region& add_variable(Space space, std::string_view name, std::size_t bytes);
  Register add_shared(std::string_view name, std::size_t bytes);
  Register named(std::string_view name);
  int label(std::string_view name);
  void define_label(std::string_view name);
  void decode_call();
  void decode_jump_table();

  // Instructions.
  void decode_instruction(std::string_view text);
  void decode_barrier(Mnemonic& name);
  void decode_access(Mnemonic& name);
  void decode_move(Mnemonic& name);
  void decode_carry(Mnemonic& name);
  void decode_arithmetic(Mnemonic& name);
  Register operand();
  std::vector<Register> operand_group();
  std::vector<Register> remaining_operands();

  Register fresh() { return registers_++; }
  Register constant(std::uint64_t bits);
  Operation operation(const std::string& name) const;
  [[noreturn]] void refuse_instruction() const;
  void emit(Instruction instruction);
  Register compute(const std::string& name, const std::vector<Register>& inputs,
                   Register result = no_register, int rounding = FE_TONEAREST);

  const Globals& globals_;
  Kernel& kernel_;
  Reader reader_;
  std::deque<Frame> frames_;
  std::vector<int> label_places_;
  std::unordered_map<std::string_view, Register> module_shared_;
  std::map<std::uint64_t, Register> constants_;
  int registers_ = special_registers.size();
  Register carry_ = fresh();

  // The instruction in hand.
  std::string_view text_;
  Register guard_ = no_register;
  bool guard_value_ = true;
};

}  // namespace simgpu
