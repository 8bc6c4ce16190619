#pragma once

#include <string>

#include "codegen/compile/compiler.h"

namespace dgcc::codegen {

/// Clang, in this process: an object file for this machine's processor. It reads no file.
class ClangCompiler final : public Compiler {
 public:
  std::string identity() const override;
  std::string extension() const override { return ".o"; }
  Compiled try_compile(const std::string& source) const override;
};

}  // namespace dgcc::codegen
