// Reports the version and the architectures of NVRTC 12.8, and leaves the work to NVRTC 13, so that
// tests of the choice between them need no second toolkit.
#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace {

constexpr std::array architectures{50, 52, 53, 60, 61, 62,  70,  72, 75,
                                   80, 86, 87, 89, 90, 100, 101, 120};

template <class... Arguments>
int forward_to_13(const char* name, Arguments... arguments) {
  static void* const library = dlopen(DGCC_NVRTC_13, RTLD_NOW | RTLD_LOCAL);
  return reinterpret_cast<int (*)(Arguments...)>(dlsym(library, name))(arguments...);
}

}  // namespace

extern "C" {

int nvrtcVersion(int* major, int* minor) {
  *major = 12;
  *minor = 8;
  return 0;
}

int nvrtcGetNumSupportedArchs(int* count) {
  *count = architectures.size();
  return 0;
}

int nvrtcGetSupportedArchs(int* known) {
  std::ranges::copy(architectures, known);
  return 0;
}

int nvrtcCreateProgram(void** program, const char* source, const char* name, int headers,
                       const char* const* contents, const char* const* names) {
  const std::string text = std::string(R"(
#if ASKED_ARCHITECTURE < 70
#undef __CUDA_ARCH__
#define __CUDA_ARCH__ (10 * ASKED_ARCHITECTURE)
#undef __grid_constant__
#define __grid_constant__ needs_sm_70
#endif
)") + source;
  return forward_to_13(__func__, program, text.c_str(), name, headers, contents, names);
}

/// NVRTC 13 starts at sm_75, so that stands for all before it.
int nvrtcCompileProgram(void* program, int count, const char* const* given) {
  std::vector<std::string> options{"--no-cache"};
  for (int i = 0; i < count; ++i) {
    std::string option = given[i];
    if (option.starts_with("--gpu-architecture")) {
      const std::size_t digits = option.rfind('_') + 1;
      const int asked = std::stoi(option.substr(digits));
      options.push_back("-DASKED_ARCHITECTURE=" + std::to_string(asked));
      option = option.substr(0, digits) + std::to_string(std::max(asked, 75));
    }
    options.push_back(option);
  }
  std::vector<const char*> words;
  for (const std::string& option : options) words.push_back(option.c_str());
  return forward_to_13(__func__, program, static_cast<int>(words.size()), words.data());
}

int nvrtcDestroyProgram(void** program) { return forward_to_13(__func__, program); }

#define DGCC_FORWARD_GETTERS(name)                   \
  int name##Size(void* program, std::size_t* size) { \
    return forward_to_13(__func__, program, size);   \
  }                                                  \
  int name(void* program, char* bytes) { return forward_to_13(__func__, program, bytes); }
DGCC_FORWARD_GETTERS(nvrtcGetProgramLog)
DGCC_FORWARD_GETTERS(nvrtcGetPTX)
DGCC_FORWARD_GETTERS(nvrtcGetCUBIN)

}  // extern "C"
