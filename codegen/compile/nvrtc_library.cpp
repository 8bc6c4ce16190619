#include "codegen/compile/nvrtc_library.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "dgcc/error.h"
#include "runtime/device/host.h"
#include "runtime/device/shared_library.h"

namespace dgcc::codegen {
namespace {

namespace fs = std::filesystem;
using runtime::environment;
using runtime::SharedLibrary;

/// Newest first. The kernels are C++20, which came with version 12.
constexpr const char* library_names[] = {"libnvrtc.so.13", "libnvrtc.so.12"};

/// Where to look, in order. The empty folder stands for the loader's own search.
std::vector<fs::path> search_folders() {
  std::vector<fs::path> toolkits{environment("CUDA_HOME"), environment("CUDA_PATH"),
                                 environment("CONDA_PREFIX"), "/usr/local/cuda", "/opt/cuda"};
  std::error_code error;
  const auto named = static_cast<std::ptrdiff_t>(toolkits.size());
  for (fs::directory_iterator entry("/usr/local", error), end; entry != end;
       entry.increment(error)) {
    if (entry->path().filename().string().starts_with("cuda-")) toolkits.push_back(entry->path());
  }
  std::sort(toolkits.begin() + named, toolkits.end(), std::greater());

  std::vector<fs::path> folders{""};
  for (const fs::path& toolkit : toolkits) {
    if (toolkit.is_absolute()) folders.insert(folders.end(), {toolkit / "lib64", toolkit / "lib"});
  }
  return folders;
}

SharedLibrary find_library() {
  if (const std::string chosen = environment("DGCC_NVRTC"); !chosen.empty()) {
    SharedLibrary library(chosen);
    if (library.is_open()) return library;
    throw BackendError(fmt::format("NVRTC was not found ({}); correct DGCC_NVRTC, or unset it",
                                   library.failure()));
  }
  for (const fs::path& folder : search_folders()) {
    for (const char* name : library_names) {
      if (SharedLibrary library(folder / name); library.is_open()) return library;
    }
  }
  throw BackendError(
      "NVRTC was not found: there is no libnvrtc.so.13 or .12 on the library path, under "
      "CUDA_HOME or in /usr/local/cuda; install the CUDA toolkit, or set DGCC_NVRTC to the file");
}

fs::path file_of(const NvrtcLibrary& functions) {
  Dl_info info{};
  return dladdr(reinterpret_cast<void*>(functions.nvrtcVersion), &info) ? info.dli_fname : "";
}

NvrtcLibrary open_nvrtc() {
  const SharedLibrary library = find_library();
  NvrtcLibrary functions;
  bool complete = true;
#define DGCC_BIND(name, parameters) complete &= library.bind(functions.name, #name);
  DGCC_NVRTC_FUNCTIONS(DGCC_BIND)
#undef DGCC_BIND

  int major = 0, minor = 0, count = 0;
  if (!complete || functions.nvrtcVersion(&major, &minor) != 0 || major < 12 ||
      functions.nvrtcGetNumSupportedArchs(&count) != 0 || count <= 0) {
    throw BackendError(
        "the library found for NVRTC is not NVRTC 12 or later; install a newer CUDA toolkit, or "
        "set DGCC_NVRTC to its libnvrtc.so");
  }
  functions.version = 1000 * major + 10 * minor;
  functions.architectures.resize(count);
  functions.nvrtcGetSupportedArchs(functions.architectures.data());
  std::ranges::sort(functions.architectures);

  const fs::path file = file_of(functions);
  std::error_code ignored;
  functions.build = std::to_string(fs::file_size(file, ignored));
  // NVRTC opens this by name, which works off the loader's path only if it is open already.
  const SharedLibrary builtins(file.parent_path() /
                               fmt::format("libnvrtc-builtins.so.{}.{}", major, minor));
  return functions;
}

}  // namespace

const NvrtcLibrary& nvrtc() {
  static const NvrtcLibrary opened = open_nvrtc();
  return opened;
}

}  // namespace dgcc::codegen
