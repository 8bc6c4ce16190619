#include "api/library/law_setup.h"
#include "api/library/same_problem.h"
#include "codegen/compile/nvrtc_compiler.h"

namespace dgcc {

std::string emit(const Program& program, Target target, const std::string& arch,
                 const Options& options) {
  api::require_same_emit(options, target, arch);
  const int architecture = codegen::parse_architecture(arch);
  const api::LawSetup setup(program, options);
  const runtime::DeviceLimits limits =
      target == Target::Cpu
          ? api::open_backend({.choice = api::BackendChoice::Cpu, .threads = 1})->device().limits()
          : codegen::architecture_limits(architecture);
  std::string source = api::kernel_source(setup.lowered, setup.request, limits);
  if (target == Target::Cpu || target == Target::Cuda) return source;
  const auto code = target == Target::Ptx ? codegen::CudaCode::Ptx : codegen::CudaCode::Cubin;
  std::string compiled = compile_cached(codegen::NvrtcCompiler({architecture, code}), source).code;
  if (target == Target::Ptx && compiled.ends_with('\0')) compiled.pop_back();
  return compiled;
}

}  // namespace dgcc
