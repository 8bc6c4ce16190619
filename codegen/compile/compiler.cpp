#include "codegen/compile/compiler.h"

#include <fmt/core.h>

#include <filesystem>

#include "codegen/compile/kernel_cache.h"
#include "codegen/compile/private_files.h"
#include "dgcc/error.h"
#include "runtime/device/host.h"

namespace dgcc::codegen {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_log = 4000;

std::string short_name(const std::string& source) {
  return "kernels-" + digest(source).substr(0, 12);
}

std::string save_refused(const std::string& source) {
  const fs::path path = private_temporary_folder() / (short_name(source) + ".cpp");
  if (path.has_parent_path() && write_private_file(path, source)) {
    return "the generated source is saved in " + path.string();
  }
  return "`dgcc emit` writes the generated source";
}

void dump(const fs::path& folder, const Compiler& compiler, const std::string& source,
          const std::string& code) {
  const std::string stem = folder / short_name(source);
  if (!make_private_folder(folder) || !write_private_file(stem + ".cpp", source) ||
      !write_private_file(stem + compiler.extension(), code)) {
    throw UsageError(
        fmt::format("cannot write to {}; set DGCC_DUMP to a writable folder", folder.string()));
  }
}

}  // namespace

Compiled Compiler::compile(const std::string& source) const {
  Compiled compiled = try_compile(source);
  if (!compiled.code.empty()) return compiled;
  using enum Diagnostic::Severity;
  throw BackendError(
      {{Error,
        {},
        "the generated kernels did not compile; this is a bug in dgcc, please report it"},
       {Note, {}, save_refused(source)},
       {Note, {}, "the compiler said:\n" + compiled.log.substr(0, longest_log)}});
}

CachedCode compile_cached(const Compiler& compiler, const std::string& source) {
  CachedCode cached = KernelCache::from_environment().find_or_make(
      compiler.identity() + compiler.extension() + '\0' + source,
      [&] { return compiler.compile(source).code; });
  const std::string folder = runtime::environment("DGCC_DUMP");
  if (!folder.empty()) dump(folder, compiler, source, cached.code);
  return cached;
}

}  // namespace dgcc::codegen
