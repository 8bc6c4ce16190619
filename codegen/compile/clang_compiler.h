#pragma once

#include <string>

#include "codegen/compile/compiler.h"

namespace dgcc::codegen {

/// Clang, in this process: an archive of objects for this machine's processor. It reads no file.
/// A source that tests DGCC_HALF is compiled with that set to 0 and to 1, on two threads.
class ClangCompiler final : public Compiler {
 public:
  std::string identity() const override;
  std::string extension() const override { return ".a"; }
  Compiled try_compile(const std::string& source) const override;
};

}  // namespace dgcc::codegen
