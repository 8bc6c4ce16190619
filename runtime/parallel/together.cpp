#include "runtime/parallel/together.h"

#include <cstdint>
#include <cstring>
#include <exception>
#include <string>

#include "dgcc/error.h"

namespace dgcc::runtime {
namespace {

enum Kind { Input, Usage, Solution, Backend, OutOfMemory, Other };

struct Writer {
  std::vector<std::byte> bytes;

  void put(std::int32_t number) { append(std::as_bytes(std::span(&number, 1))); }
  void put(const std::string& text) {
    put(static_cast<std::int32_t>(text.size()));
    append(std::as_bytes(std::span(text)));
  }
  void append(std::span<const std::byte> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  }
};

struct Reader {
  std::span<const std::byte> rest;

  std::int32_t number() {
    std::int32_t value = 0;
    take(&value, sizeof value);
    return value;
  }
  std::string text() {
    std::string value(number(), '\0');
    take(value.data(), value.size());
    return value;
  }
  void take(void* to, std::size_t size) {
    std::memcpy(to, rest.data(), size);
    rest = rest.subspan(size);
  }
};

Kind kind_of(const std::exception& error) {
  return dynamic_cast<const InputError*>(&error)       ? Input
         : dynamic_cast<const UsageError*>(&error)     ? Usage
         : dynamic_cast<const SolutionError*>(&error)  ? Solution
         : dynamic_cast<const BackendError*>(&error)   ? Backend
         : dynamic_cast<const std::bad_alloc*>(&error) ? OutOfMemory
                                                       : Other;
}

std::vector<std::byte> pack(const std::exception& error) {
  Writer out;
  out.put(kind_of(error));
  out.put(error.what());
  if (const auto* ours = dynamic_cast<const Error*>(&error)) {
    for (const auto& [severity, place, message] : ours->diagnostics()) {
      out.put(static_cast<int>(severity));
      out.put(place.file);
      for (const int number : {place.line, place.column, place.length}) out.put(number);
      out.put(place.source_line);
      out.put(message);
    }
  }
  return out.bytes;
}

[[noreturn]] void throw_packed(std::span<const std::byte> bytes) {
  Reader in{bytes};
  const int kind = in.number();
  const std::string what = in.text();
  std::vector<Diagnostic> diagnostics;
  while (!in.rest.empty()) {
    diagnostics.push_back({static_cast<Diagnostic::Severity>(in.number()),
                           {in.text(), in.number(), in.number(), in.number(), in.text()},
                           in.text()});
  }
  switch (kind) {
    case Input:
      throw InputError(diagnostics);
    case Usage:
      throw UsageError(diagnostics);
    case Solution:
      throw SolutionError(diagnostics);
    case Backend:
      throw BackendError(diagnostics);
    case OutOfMemory:
      throw std::bad_alloc();
    default:
      throw std::runtime_error(what);
  }
}

}  // namespace

void together(Communicator& communicator, const std::function<void()>& work) {
  if (communicator.size() == 1) return work();
  std::exception_ptr own;
  std::vector<std::byte> packed;
  try {
    work();
  } catch (const std::exception& error) {
    own = std::current_exception();
    packed = pack(error);
  }
  const auto errors = communicator.all_gather(packed);
  for (int rank = 0; rank < communicator.size(); ++rank) {
    if (errors[rank].empty()) continue;
    if (rank == communicator.rank()) std::rethrow_exception(own);
    throw_packed(errors[rank]);
  }
}

}  // namespace dgcc::runtime
