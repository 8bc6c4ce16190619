#include "codegen/compile/machine_code.h"

#include <llvm-c/Core.h>
#include <llvm-c/TargetMachine.h>
#include <llvm-c/Transforms/PassBuilder.h>

#include <memory>
#include <string_view>

namespace dgcc::codegen {
namespace {

template <class Opaque>
std::unique_ptr<Opaque, void (*)(Opaque*)> owned(Opaque* pointer, void (*dispose)(Opaque*)) {
  return {pointer, dispose};
}

unsigned attribute_kind(std::string_view name) {
  return LLVMGetEnumAttributeKindForName(name.data(), name.size());
}

void mark_for_inlining(LLVMModuleRef module) {
  constexpr auto whole = static_cast<LLVMAttributeIndex>(LLVMAttributeFunctionIndex);
  LLVMAttributeRef always =
      LLVMCreateEnumAttribute(LLVMGetModuleContext(module), attribute_kind("alwaysinline"), 0);
  for (LLVMValueRef f = LLVMGetFirstFunction(module); f != nullptr; f = LLVMGetNextFunction(f)) {
    if (!LLVMIsDeclaration(f) &&
        !LLVMGetEnumAttributeAtIndex(f, whole, attribute_kind("noinline"))) {
      LLVMAddAttributeAtIndex(f, whole, always);
    }
  }
}

}  // namespace

std::string passes_of(Optimiser optimiser) {
  if (optimiser == Optimiser::Ordinary) return "default<O2>";
  const std::string combine = "instcombine<no-verify-fixpoint>";
  return "function(lower-expect,sroa,simplifycfg),"
         "cgscc(inline<only-mandatory>,function(sroa,early-cse,simplifycfg,loop(loop-unroll-full)))"
         ","
         "globaldce,cgscc(function-attrs),function(sroa,early-cse<memssa>," +
         combine +
         ",simplifycfg,lower-constant-intrinsics,sccp,simplifycfg,loop-mssa(loop-rotate,licm),"
         "loop(indvars,loop-deletion),dse,loop-unroll<O2>,sroa,early-cse<memssa>," +
         combine + ",adce,simplifycfg),globaldce";
}

Compiled machine_code(LLVMModuleRef module, Optimiser optimiser) {
  char* message = nullptr;
  const auto refusal = [&] { return Compiled{"", owned(message, LLVMDisposeMessage).get()}; };
  LLVMTargetRef target = nullptr;
  if (LLVMGetTargetFromTriple(LLVMGetTarget(module), &target, &message)) return refusal();
  // Clang has written the processor and its features on each function.
  const auto machine =
      owned(LLVMCreateTargetMachine(target, LLVMGetTarget(module), "", "", LLVMCodeGenLevelDefault,
                                    LLVMRelocPIC, LLVMCodeModelDefault),
            LLVMDisposeTargetMachine);

  if (optimiser == Optimiser::Flattening) mark_for_inlining(module);
  const auto options = owned(LLVMCreatePassBuilderOptions(), LLVMDisposePassBuilderOptions);
  // Kernels are written in vector types, so the vectorisers would only take time.
  LLVMPassBuilderOptionsSetLoopVectorization(options.get(), 0);
  LLVMPassBuilderOptionsSetSLPVectorization(options.get(), 0);
  if (LLVMErrorRef error =
          LLVMRunPasses(module, passes_of(optimiser).c_str(), machine.get(), options.get())) {
    return {"", owned(LLVMGetErrorMessage(error), LLVMDisposeErrorMessage).get()};
  }

  LLVMMemoryBufferRef buffer = nullptr;
  if (LLVMTargetMachineEmitToMemoryBuffer(machine.get(), module, LLVMObjectFile, &message,
                                          &buffer)) {
    return refusal();
  }
  const auto object = owned(buffer, LLVMDisposeMemoryBuffer);
  return {{LLVMGetBufferStart(buffer), LLVMGetBufferSize(buffer)}, ""};
}

}  // namespace dgcc::codegen
