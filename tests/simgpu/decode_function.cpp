// The Decoder's declarations, names and control flow.

#include <algorithm>
#include <utility>

#include "tests/simgpu/decoder.h"
#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

/// Recursion is inlined this deep, and traps if it goes deeper.
constexpr std::size_t deepest_call = 32;
constexpr std::size_t most_instructions = 2'000'000;
constexpr std::size_t shared_bytes_without_opting_in = 49152;
constexpr std::size_t most_parameter_bytes = 32764;
constexpr int unplaced = -1;

}  // namespace

void Decoder::decode(const Function& entry) {
  std::vector<Register> arguments;
  for (const Declaration& declared : entry.parameters) {
    if (declared.bytes > most_parameter_bytes) {
      fail(CUDA_ERROR_INVALID_PTX, "{} is over the limit on parameters", declared.name);
    }
    kernel_.parameters.push_back(&add_variable(Space::Parameter, declared.name, declared.bytes));
    arguments.push_back(constant(kernel_.parameters.back()->base));
  }
  add_shared("the dynamic shared memory", 0);
  decode_body(entry, arguments);
  emit({.kind = Instruction::Exit});

  if (std::ranges::count(label_places_, unplaced) > 0) reader_.refuse("label");
  for (Instruction& instruction : kernel_.code) {
    if (instruction.kind == Instruction::Branch)
      instruction.target = label_places_[instruction.target];
  }
  if (kernel_.static_shared_bytes > shared_bytes_without_opting_in) {
    fail(CUDA_ERROR_INVALID_PTX, "{} is over the limit on static shared memory", kernel_.name);
  }
  kernel_.most_dynamic_bytes = shared_bytes_without_opting_in - kernel_.static_shared_bytes;
  assign_registers(kernel_, registers_, constants_);
}

void Decoder::decode_body(const Function& function, const std::vector<Register>& arguments) {
  if (frames_.size() > deepest_call) return emit({.kind = Instruction::Trap});
  const Reader caller = std::exchange(reader_, function.body);
  if (kernel_.code.size() > most_instructions || arguments.size() != function.parameters.size()) {
    caller.refuse("kind of call");
  }
  std::deque<Scope>& scopes = frames_.emplace_back().scopes;
  scopes.emplace_back();
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    scopes.back().names[function.parameters[i].name] = arguments[i];
  }
  while (reader_.peek() != "{") {
    if (reader_.next() != ".maxntid") continue;
    kernel_.most_threads = static_cast<int>(reader_.number());
    while (reader_.accept(",")) kernel_.most_threads *= static_cast<int>(reader_.number());
  }
  do {
    decode_statement();
  } while (scopes.size() > 1);
  define_label("return");
  frames_.pop_back();
  if (!frames_.empty()) reader_ = caller;
}

void Decoder::decode_statement() {
  std::deque<Scope>& scopes = frames_.back().scopes;
  const std::string_view word = reader_.peek();
  if (word == ".local" || word == ".param" || word == ".shared") {
    const auto [space, name, element_bytes, bytes] = reader_.declaration();
    const Space own = space == ".local" ? Space::Local : Space::Argument;
    scopes.back().names[name] = space == ".shared" ? add_shared(name, bytes)
                                                   : constant(add_variable(own, name, bytes).base);
    return reader_.expect(";");
  }
  reader_.next();
  if (word == "{") {
    scopes.emplace_back();
  } else if (word == "}") {
    scopes.pop_back();
  } else if (word == ".reg") {
    declare_registers();
  } else if (word == ".pragma") {
    reader_.skip_past(";");
  } else if (reader_.accept(":")) {
    define_label(word);
  } else if (word == "@") {
    guard_value_ = !reader_.accept("!");
    guard_ = operand();
  } else if (word != ";") {
    decode_instruction(word);
    reader_.expect(";");
    guard_ = no_register;
  }
}

void Decoder::declare_registers() {
  Scope& scope = frames_.back().scopes.back();
  reader_.next();  // All types are held alike.
  do {
    const std::string_view name = reader_.next();
    if (reader_.accept("<")) {
      scope.register_stems.insert(name);
      reader_.skip_past(">");
    } else {
      scope.names[name] = fresh();
    }
  } while (reader_.accept(","));
  reader_.expect(";");
}

Region& Decoder::add_variable(Space space, std::string_view name, std::size_t bytes) {
  return *kernel_.variables.emplace_back(std::make_unique<Region>(space, std::string(name), bytes));
}

Register Decoder::add_shared(std::string_view name, std::size_t bytes) {
  const std::uint64_t address = (2 * kernel_.shared.size() + 1) << (shared_variable_bits - 1);
  kernel_.shared.push_back(&add_variable(Space::Shared, name, bytes));
  kernel_.shared.back()->base = shared_window + address;
  kernel_.static_shared_bytes += bytes;
  return constant(address);
}

Register Decoder::named(std::string_view name) {
  const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  std::deque<Scope>& scopes = frames_.back().scopes;
  for (auto scope = scopes.rbegin(); scope != scopes.rend(); ++scope) {
    if (const auto known = scope->names.find(name); known != scope->names.end())
      return known->second;
    if (scope->register_stems.contains(stem)) return scope->names[name] = fresh();
  }
  if (const auto* special = std::ranges::find(special_registers, name);
      special != special_registers.end()) {
    return static_cast<Register>(special - special_registers.begin());
  }
  if (name == "_") return fresh();
  if (globals_.addresses.contains(name)) return constant(globals_.addresses.at(name));
  if (!globals_.shared_bytes.contains(name)) reader_.refuse(fmt::format("name '{}'", name));
  const std::size_t bytes = globals_.shared_bytes.at(name);
  if (bytes == 0) return constant(kernel_.shared.front()->base - shared_window);
  if (!module_shared_.contains(name)) module_shared_[name] = add_shared(name, bytes);
  return module_shared_[name];
}

int Decoder::label(std::string_view name) {
  const auto [entry, is_new] = frames_.back().labels.emplace(name, label_places_.size());
  if (is_new) label_places_.push_back(unplaced);
  return entry->second;
}

void Decoder::define_label(std::string_view name) {
  if (name != "return" && reader_.accept(".branchtargets")) {
    for (; !reader_.accept(";"); reader_.accept(",")) {
      frames_.back().jump_tables[name].push_back(label(reader_.next()));
    }
    return;
  }
  const int number = label(name);
  if (label_places_[number] != unplaced) reader_.refuse("second use of a label");
  label_places_[number] = static_cast<int>(kernel_.code.size());
}

void Decoder::decode_call() {
  std::vector<Register> arguments;
  const auto read_list = [&] {
    if (!reader_.accept("(")) return;
    for (; !reader_.accept(")"); reader_.accept(",")) arguments.push_back(operand());
  };
  read_list();
  reader_.accept(",");
  const std::string_view name = reader_.next();
  if (guard_ != no_register || !globals_.functions.contains(name)) {
    reader_.refuse(fmt::format("call of '{}'", name));
  }
  reader_.accept(",");
  read_list();
  decode_body(globals_.functions.at(name), arguments);
}

void Decoder::decode_jump_table() {
  const Register index = operand();
  reader_.expect(",");
  std::uint64_t value = 0;
  for (const int target : frames_.back().jump_tables[reader_.next()]) {
    const Register chosen = compute("setp.eq.u32", {index, constant(value++)});
    kernel_.code.push_back({.kind = Instruction::Branch, .guard = chosen, .target = target});
  }
  emit({.kind = Instruction::Trap});
}

}  // namespace simgpu
