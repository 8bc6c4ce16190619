#pragma once

#include <llvm-c/Types.h>

#include <string>

#include "codegen/compile/compiler.h"

namespace dgcc::codegen {

enum class Optimiser {
  Ordinary,
  /// Inlines all that is not marked otherwise, and optimises the result once. Kernels are deep
  /// nests of small functions, which LLVM's own pipeline would simplify again at every level.
  Flattening,
};

/// The passes that each runs, for the compiler's identity.
std::string passes_of(Optimiser optimiser);

/// An object file for this processor, from IR that no pass has seen.
Compiled machine_code(LLVMModuleRef module, Optimiser optimiser);

}  // namespace dgcc::codegen
