#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace dgcc::codegen {

/// X(name, parameters). Each returns 0 for success, and a program is a `void*`. They are declared
/// here so that dgcc builds without the toolkit; a test compares them with `nvrtc.h`.
#define DGCC_NVRTC_FUNCTIONS(X)                                                      \
  X(nvrtcVersion, (int*, int*))                                                      \
  X(nvrtcGetNumSupportedArchs, (int*))                                               \
  X(nvrtcGetSupportedArchs, (int*))                                                  \
  X(nvrtcCreateProgram,                                                              \
    (void**, const char*, const char*, int, const char* const*, const char* const*)) \
  X(nvrtcDestroyProgram, (void**))                                                   \
  X(nvrtcCompileProgram, (void*, int, const char* const*))                           \
  X(nvrtcGetProgramLogSize, (void*, std::size_t*))                                   \
  X(nvrtcGetProgramLog, (void*, char*))                                              \
  X(nvrtcGetPTXSize, (void*, std::size_t*))                                          \
  X(nvrtcGetPTX, (void*, char*))                                                     \
  X(nvrtcGetCUBINSize, (void*, std::size_t*))                                        \
  X(nvrtcGetCUBIN, (void*, char*))

struct NvrtcLibrary {
// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define DGCC_DECLARE(name, parameters) int(*name) parameters = nullptr;
  DGCC_NVRTC_FUNCTIONS(DGCC_DECLARE)
#undef DGCC_DECLARE

  int version = 0;                 ///< 1000 * major + 10 * minor, as the driver counts.
  std::string build;               ///< Tells apart releases that report the same version.
  std::vector<int> architectures;  ///< Rising; 80 for sm_80.
};

/// Offers each NVRTC to `take` until it returns true: `$DGCC_NVRTC` alone if that is set, else
/// those on the loader's path and in the toolkits' usual places. False if none is taken, and
/// BackendError if there is none to offer. Libraries stay open for good.
bool offer_nvrtcs(const std::function<bool(const NvrtcLibrary&)>& take);

/// The first that compiles for an architecture. UsageError if none does.
const NvrtcLibrary& nvrtc_for(int architecture);

}  // namespace dgcc::codegen
