#include "codegen/compile/nvrtc_library.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <set>

#include "dgcc/error.h"
#include "runtime/device/host.h"
#include "support/shared_library.h"

namespace dgcc::codegen {
namespace {

namespace fs = std::filesystem;
using runtime::environment;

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

std::vector<fs::path> candidate_files() {
  std::vector<fs::path> files;
  for (const fs::path& folder : search_folders()) {
    for (const char* name : library_names) files.push_back(folder / name);
  }
  return files;
}

fs::path file_of(const NvrtcLibrary& functions) {
  Dl_info info{};
  return dladdr(reinterpret_cast<void*>(functions.nvrtcVersion), &info) ? info.dli_fname : "";
}

std::optional<NvrtcLibrary> bind_nvrtc(const SharedLibrary& library) {
  NvrtcLibrary functions;
  bool complete = true;
#define DGCC_BIND(name, parameters) complete &= library.bind(functions.name, #name);
  DGCC_NVRTC_FUNCTIONS(DGCC_BIND)
#undef DGCC_BIND

  int major = 0, minor = 0, count = 0;
  if (!complete || functions.nvrtcVersion(&major, &minor) != 0 || major < 12 ||
      functions.nvrtcGetNumSupportedArchs(&count) != 0 || count <= 0) {
    return std::nullopt;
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

/// The same object for every name of one library. Null unless it is NVRTC 12 or later.
const NvrtcLibrary* nvrtc_in(const SharedLibrary& library) {
  static std::mutex mutex;
  static std::map<const void*, std::optional<NvrtcLibrary>> bound;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = bound.try_emplace(library.identity());
  if (is_new) entry->second = bind_nvrtc(library);
  return entry->second ? &*entry->second : nullptr;
}

}  // namespace

bool offer_nvrtcs(const std::function<bool(const NvrtcLibrary&)>& take) {
  const fs::path chosen = environment("DGCC_NVRTC");
  std::set<const NvrtcLibrary*> offered;
  bool any_opened = false;
  for (const fs::path& file : chosen.empty() ? candidate_files() : std::vector{chosen}) {
    const SharedLibrary library(file);
    if (!library.is_open() && !chosen.empty()) {
      throw BackendError(fmt::format("NVRTC was not found ({}); correct DGCC_NVRTC, or unset it",
                                     library.failure()));
    }
    if (!library.is_open()) continue;
    any_opened = true;
    const NvrtcLibrary* nvrtc = nvrtc_in(library);
    if (nvrtc && offered.insert(nvrtc).second && take(*nvrtc)) return true;
  }
  if (!offered.empty()) return false;
  throw BackendError(
      any_opened ? "the library found for NVRTC is not NVRTC 12 or later; install a newer CUDA "
                   "toolkit, or set DGCC_NVRTC to its libnvrtc.so"
                 : "NVRTC was not found: there is no libnvrtc.so.13 or .12 on the library path, "
                   "under CUDA_HOME or in /usr/local/cuda; install the CUDA toolkit, or set "
                   "DGCC_NVRTC to the file");
}

const NvrtcLibrary& nvrtc_for(int architecture) {
  const NvrtcLibrary* found = nullptr;
  std::set<int> known;
  const auto knows_it = [&](const NvrtcLibrary& nvrtc) {
    found = &nvrtc;
    known.insert(nvrtc.architectures.begin(), nvrtc.architectures.end());
    return known.contains(architecture);
  };
  if (offer_nvrtcs(knows_it)) return *found;
  throw UsageError(fmt::format(
      "this NVRTC cannot compile for sm_{}; choose one of sm_{}, or set DGCC_NVRTC to the "
      "libnvrtc.so of another toolkit",
      architecture, fmt::join(known, " sm_")));
}

}  // namespace dgcc::codegen
