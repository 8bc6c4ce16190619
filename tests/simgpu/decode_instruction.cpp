// The Decoder's instructions. Each becomes one or more with a single result.

#include <algorithm>
#include <optional>

#include "tests/simgpu/decoder.h"
#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

Space take_space(Mnemonic& name) {
  if (name.take("global")) return Space::Global;
  if (name.take("shared")) return Space::Shared;
  if (name.take("local")) return Space::Local;
  if (name.take("const")) return Space::Constant;
  return name.take("param") ? Space::Parameter : Space::Generic;
}

/// `suffix` is "i" for the modes that round to a whole number.
std::optional<int> take_rounding(Mnemonic& name, const std::string& suffix) {
  if (name.take("rn" + suffix)) return FE_TONEAREST;
  if (name.take("rz" + suffix)) return FE_TOWARDZERO;
  if (name.take("rm" + suffix)) return FE_DOWNWARD;
  if (name.take("rp" + suffix)) return FE_UPWARD;
  return std::nullopt;
}

}  // namespace

void Decoder::decode_instruction(std::string_view text) {
  text_ = text;
  Mnemonic name(text);
  name.take("uni");
  const std::string stem(name.stem());
  if (stem == "ld" || stem == "st" || stem == "atom" || stem == "red") return decode_access(name);
  if (stem == "mov" || stem == "cvta") return decode_move(name);
  if (stem == "bar" || stem == "barrier") return decode_barrier(name);
  if (stem == "addc" || stem == "subc" || stem == "madc" || text.find(".cc") != text.npos) {
    return decode_carry(name);
  }
  if (stem == "call") return decode_call();
  if (stem == "brx") return decode_jump_table();
  if (stem == "bra" || stem == "ret") {
    const int target = label(stem == "ret" ? "return" : reader_.next());
    return emit({.kind = Instruction::Branch, .target = target});
  }
  if (stem == "exit") return emit({.kind = Instruction::Exit});
  if (stem == "trap") return emit({.kind = Instruction::Trap});
  decode_arithmetic(name);
}

void Decoder::decode_barrier(Mnemonic& name) {
  for (const char* modifier : {"cta", "aligned", "sync", "red", "pred", "u32"}) name.take(modifier);
  const bool any = name.take("or"), all = name.take("and"), count = name.take("popc");
  const std::vector<Register> operands = remaining_operands();
  const std::size_t expected = any || all || count ? 3 : 1;
  if (name.rest() != name.stem() || operands.size() != expected) refuse_instruction();
  if (expected == 1) return emit({.kind = Instruction::Barrier});

  const Register vote = all ? compute("not.pred", {operands[2]}) : operands[2];
  const Register votes = fresh();
  emit({.kind = Instruction::Barrier, .result = votes, .inputs = {vote, vote, vote, vote}});
  compute(count ? "mov.b32"
          : any ? "setp.ne.u32"
                : "setp.eq.u32",
          {votes, constant(0)}, operands[0]);
}

void Decoder::decode_access(Mnemonic& name) {
  const std::string stem(name.stem()), type = name.type();
  const bool is_atomic = stem == "atom" || stem == "red";
  Instruction part{.kind = is_atomic      ? Instruction::Atomic
                           : stem == "ld" ? Instruction::Load
                                          : Instruction::Store};
  part.access = {.space = take_space(name),
                 .bytes = static_cast<std::uint8_t>(bytes_of(type)),
                 .is_signed = type[0] == 's',
                 .is_ordered = name.take("volatile") || name.take("relaxed") || is_atomic,
                 .is_readonly = name.take("nc")};
  for (const char* modifier : {"v2", "v4", "v8", "gpu", "sys"}) name.take(modifier);
  if (is_atomic) {
    part.operation = operation(name.rest().substr(stem.size() + 1));
  } else if (name.rest() != stem + "." + type || part.access.bytes == 0) {
    refuse_instruction();
  }

  std::vector<Register> results;
  if (stem == "ld" || stem == "atom") results = operand_group(), reader_.expect(",");
  reader_.expect("[");
  part.inputs[0] = operand();
  if (reader_.accept("+")) part.access.offset = static_cast<std::int64_t>(reader_.number());
  reader_.expect("]");
  if (is_atomic) {
    for (int i = 1; i < 3 && reader_.accept(","); ++i) part.inputs[i] = operand();
    part.result = results.empty() ? fresh() : results[0];
    part.access.request = part.access.bytes;
    return emit(part);
  }

  const std::vector<Register> values = reader_.accept(",") ? operand_group() : results;
  if (results.size() > 1) part.inputs[0] = compute("mov.b64", {part.inputs[0]});
  part.access.request = values.size() * part.access.bytes;
  for (const Register value : values) {
    (stem == "ld" ? part.result : part.inputs[1]) = value;
    emit(part);
    part.access.offset += part.access.bytes;
    part.access.request = 0;
  }
}

void Decoder::decode_move(Mnemonic& name) {
  const std::vector<Register> to = operand_group();
  reader_.expect(",");
  const std::vector<Register> from = operand_group();
  if (name.stem() == "cvta") {
    const std::uint64_t shift = take_space(name) == Space::Shared ? shared_window : 0;
    compute(name.take("to") ? "sub.u64" : "add.u64", {from[0], constant(shift)}, to[0]);
    return;
  }
  const std::uint64_t bits = 8 * bytes_of(name.type()) / std::max(to.size(), from.size());
  Register whole = from[0];
  for (std::size_t i = 1; i < from.size(); ++i) {
    whole = compute("bfi.b64", {from[i], whole, constant(i * bits), constant(bits)});
  }
  for (std::size_t i = 1; i < to.size(); ++i)
    compute("shr.b64", {whole, constant(i * bits)}, to[i]);
  compute(name.rest(), {whole}, to[0]);
}

void Decoder::decode_carry(Mnemonic& name) {
  const std::string stem(name.stem()), type = name.type();
  std::vector<Register> operands = remaining_operands();
  if (stem.starts_with("mad")) {
    const std::string half = name.take("hi") ? "mul.hi." : "mul.lo.";
    operands = {operands.at(0), compute(half + type, {operands.at(1), operands.at(2)}),
                operands.at(3)};
  }
  const std::string kind = stem.starts_with("sub") ? "sub" : "add";
  const std::vector inputs{operands.at(1), operands.at(2),
                           stem.ends_with('c') ? carry_ : constant(0)};
  const Register sum = compute(kind + ".sum." + type, inputs);
  if (name.take("cc")) compute(kind + ".carry." + type, inputs, carry_);
  compute("mov.b64", {sum}, operands[0]);
}

void Decoder::decode_arithmetic(Mnemonic& name) {
  const bool flushes = name.take("ftz"), saturates = name.take("sat");
  const bool approximates = name.take("approx") || name.take("full");
  const auto rounding = take_rounding(name, ""), to_whole = take_rounding(name, "i");
  const std::string type = name.type();
  operation(name.rest());
  std::vector<Register> inputs = remaining_operands();
  const Register result = inputs.front();
  inputs.erase(inputs.begin());

  // A conversion names its result's type first, and a test gives a predicate.
  const std::string result_type = name.stem() == "cvt"    ? name.rest().substr(4, 3)
                                  : name.stem() == "setp" ? "pred"
                                                          : type;
  std::vector<std::string> afterwards;
  if (flushes && result_type[0] == 'f') afterwards.push_back("ftz." + result_type);
  if (saturates) afterwards.push_back("sat." + result_type);
  // The hardware's seeds for division and roots in double precision have only a high word.
  if (approximates && flushes && type == "f64") afterwards.emplace_back("and.b64");

  for (Register& input : inputs) {
    if (flushes && type[0] == 'f') input = compute("ftz." + type, {input});
    if (to_whole) input = compute("whole." + type, {input}, no_register, *to_whole);
  }
  if (inputs.size() == 3 && (name.stem() == "min" || name.stem() == "max")) {
    inputs = {compute(name.rest(), {inputs[0], inputs[1]}), inputs[2]};
  }
  compute(name.rest(), inputs, result, rounding.value_or(FE_TONEAREST));
  for (const std::string& step : afterwards) {
    compute(step, {result, constant(~std::uint64_t{0} << 32)}, result);
  }
}

Register Decoder::operand() {
  if (reader_.accept("!")) return compute("not.pred", {operand()});
  if (reader_.peek().find_first_of("-0123456789") == 0) return constant(reader_.number());
  return named(reader_.next());
}

std::vector<Register> Decoder::operand_group() {
  if (!reader_.accept("{")) return {operand()};
  std::vector<Register> group = remaining_operands();
  reader_.expect("}");
  return group;
}

std::vector<Register> Decoder::remaining_operands() {
  std::vector<Register> operands{operand()};
  while (reader_.accept(",")) operands.push_back(operand());
  return operands;
}

Register Decoder::constant(std::uint64_t bits) {
  const auto [entry, is_new] = constants_.emplace(bits, registers_);
  return is_new ? fresh() : entry->second;
}

Operation Decoder::operation(const std::string& name) const {
  const Operation found = find_operation(name);
  if (!found) refuse_instruction();
  return found;
}

void Decoder::refuse_instruction() const { reader_.refuse(fmt::format("instruction '{}'", text_)); }

void Decoder::emit(Instruction instruction) {
  instruction.guard = guard_;
  instruction.guard_value = guard_value_;
  instruction.line = reader_.line();
  kernel_.code.push_back(instruction);
}

Register Decoder::compute(const std::string& name, const std::vector<Register>& inputs,
                          Register result, int rounding) {
  Instruction instruction{.result = result == no_register ? fresh() : result,
                          .operation = operation(name),
                          .rounding = rounding};
  if (inputs.size() > instruction.inputs.size()) refuse_instruction();
  std::ranges::copy(inputs, instruction.inputs.begin());
  emit(instruction);
  return instruction.result;
}

}  // namespace simgpu
