#include "codegen/compile/nvrtc_compiler.h"

#include <fmt/core.h>

#include <memory>

#include "dgcc/error.h"

namespace dgcc::codegen {
namespace {

constexpr int first_version_with_cache = 12090;
constexpr int builtins_are_missing = 7;

std::string fetch(void* program, int (*get_size)(void*, std::size_t*), int (*get)(void*, char*)) {
  std::size_t size = 0;
  if (get_size(program, &size) != 0 || size == 0) return "";
  std::string bytes(size, '\0');
  return get(program, bytes.data()) == 0 ? bytes : "";
}

std::string without_terminator(std::string text) {
  if (text.ends_with('\0')) text.pop_back();
  return text;
}

}  // namespace

NvrtcCompiler::NvrtcCompiler(CudaTarget target)
    : NvrtcCompiler(nvrtc_for(target.architecture), target) {}

NvrtcCompiler::NvrtcCompiler(const NvrtcLibrary& library, CudaTarget target)
    : library_(&library),
      target_(target),
      options_{"--gpu-architecture=" + target.name(), "--std=c++20",
               "--device-as-default-execution-space"} {
  if (target.code == CudaCode::Cubin) options_.emplace_back("--ptxas-options=-v");
  // Its own cache would open the driver, and would only repeat ours.
  if (library.version >= first_version_with_cache) options_.emplace_back("--no-cache");
}

std::string NvrtcCompiler::identity() const {
  std::string text = fmt::format("NVRTC {} {}", library_->version, library_->build);
  for (const std::string& option : options_) text += " " + option;
  return text;
}

std::string NvrtcCompiler::extension() const {
  return target_.code == CudaCode::Cubin ? ".cubin" : ".ptx";
}

Compiled NvrtcCompiler::try_compile(const std::string& source) const {
  const NvrtcLibrary& library = *library_;
  void* program = nullptr;
  if (library.nvrtcCreateProgram(&program, source.c_str(), "kernels.cu", 0, nullptr, nullptr)) {
    return {"", "NVRTC could not take the source"};
  }
  const std::unique_ptr<void*, int (*)(void**)> owner(&program, library.nvrtcDestroyProgram);

  std::vector<const char*> options;
  for (const std::string& option : options_) options.push_back(option.c_str());
  const int status =
      library.nvrtcCompileProgram(program, static_cast<int>(options.size()), options.data());
  std::string log = without_terminator(
      fetch(program, library.nvrtcGetProgramLogSize, library.nvrtcGetProgramLog));
  if (status == builtins_are_missing) {
    throw BackendError(
        "NVRTC cannot open its libnvrtc-builtins.so; put the one of the same version beside "
        "libnvrtc.so, or set DGCC_NVRTC to the libnvrtc.so of a whole toolkit");
  }
  if (status != 0) return {"", log};
  if (target_.code == CudaCode::Cubin) {
    return {fetch(program, library.nvrtcGetCUBINSize, library.nvrtcGetCUBIN), log};
  }
  return {without_terminator(fetch(program, library.nvrtcGetPTXSize, library.nvrtcGetPTX)), log};
}

}  // namespace dgcc::codegen
