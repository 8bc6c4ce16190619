// libFuzzer's entry into the front end. Any text is either lowered or refused with an InputError.
#include <cstdint>
#include <cstdlib>

#include "dsl/cpp/clang_reader.h"
#include "dsl/program.h"
#include "support/text.h"

namespace dgcc::dsl {

// Clang stays out, as mutated C++ must never run.
ClangReading read_with_clang(const std::string&, const std::string&) { return {}; }
std::shared_ptr<void> compile_for_host(const std::string&, const std::string&) { std::abort(); }

}  // namespace dgcc::dsl

// Mutated paths must not reach the file system, so this stands in for support/text_file.cpp's.
std::string dgcc::read_text(const std::filesystem::path& path, std::size_t) {
  throw InputError(path.string());
}

namespace {

/// An error that was swallowed would leave a hole.
void require_whole(const dgcc::dsl::Law& law) {
  const std::size_t size = law.components;
  if (size == 0 || law.flux.size() != size * law.dim || law.viscous.size() != size * law.dim ||
      law.riemann.size() != size || law.penalty.size() != size || law.sensors.empty()) {
    std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  try {
    const auto program = dgcc::dsl::Program::from_text(text, "fuzz.claw");
    program.mesh();
    require_whole(program.lower(1 + static_cast<int>(size % 3)).law);
  } catch (const dgcc::InputError&) {
    return 0;
  }
  return 0;
}
