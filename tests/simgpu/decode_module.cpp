// The top level of a PTX module: its variables, and where its functions are.

#include <cstring>

#include "tests/simgpu/decoder.h"
#include "tests/simgpu/fault.h"

namespace simgpu {
namespace {

constexpr std::size_t most_constant_bytes = 65536;

std::uint64_t initial_value(Reader& reader, const Globals& globals) {
  const bool is_generic = reader.accept("generic") && reader.accept("(");
  if (!globals.addresses.contains(reader.peek())) return reader.number();
  const std::uint64_t address = globals.addresses.at(reader.next());
  if (is_generic) reader.expect(")");
  return address + (reader.accept("+") ? reader.number() : 0);
}

void read_variable(Reader& reader, Globals& globals, Module& module) {
  const Declaration declared = reader.declaration();
  if (declared.space == ".shared") {
    globals.shared_bytes[declared.name] = declared.bytes;
    return reader.expect(";");
  }
  Region& region = *module.variables.emplace_back(
      std::make_unique<Region>(declared.space == ".const" ? Space::Constant : Space::Global,
                               std::string(declared.name), declared.bytes));
  region.is_table = true;
  region.mark_written(0, region.size);
  globals.addresses[declared.name] = region.base;
  if (reader.accept("=")) {
    reader.accept("{");
    std::size_t offset = 0;
    do {
      const std::uint64_t value = initial_value(reader, globals);
      std::memcpy(&region.data.at(offset), &value, declared.element_bytes);
      offset += declared.element_bytes;
    } while (reader.accept(","));
    reader.accept("}");
  }
  reader.expect(";");
}

std::string_view read_function(Reader& reader, Globals& globals) {
  Function function{.parameters = reader.parameters()};
  const std::string_view name = reader.next();
  for (const Declaration& parameter : reader.parameters()) function.parameters.push_back(parameter);
  function.body = reader;
  while (reader.peek() != "{") {
    if (reader.next() == ";") return name;
  }
  int depth = 0;
  do {
    const std::string_view word = reader.next();
    depth += (word == "{") - (word == "}");
  } while (depth > 0);
  globals.functions[name] = function;
  return name;
}

void check_constant_memory(const Module& module) {
  std::size_t bytes = 0;
  for (const auto& variable : module.variables) {
    if (variable->space == Space::Constant) bytes += variable->size;
  }
  if (bytes > most_constant_bytes) {
    fail(CUDA_ERROR_INVALID_PTX, "{} bytes of constant memory are over the limit", bytes);
  }
}

}  // namespace

std::shared_ptr<Module> decode_module(std::string_view ptx) {
  const std::vector<Token> tokens = tokenize(ptx);
  auto module = std::make_shared<Module>();
  Globals globals;
  std::vector<std::string_view> entries;
  for (Reader reader(tokens.data()); !reader.peek().empty();) {
    const std::string_view word = reader.peek();
    if (word == ".global" || word == ".const" || word == ".shared") {
      read_variable(reader, globals, *module);
    } else if (reader.accept(".entry")) {
      entries.push_back(read_function(reader, globals));
    } else if (reader.accept(".func")) {
      read_function(reader, globals);
    } else if (reader.accept(".version") || reader.accept(".target") ||
               reader.accept(".address_size")) {
      reader.next();
    } else if (!reader.accept(".visible") && !reader.accept(".extern") && !reader.accept(".weak")) {
      reader.refuse(fmt::format("directive '{}'", word));
    }
  }
  check_constant_memory(*module);
  for (const std::string_view name : entries) {
    Kernel& kernel = module->kernels[std::string(name)];
    kernel.name = name;
    Decoder(globals, kernel).decode(globals.functions.at(name));
  }
  return module;
}

}  // namespace simgpu
