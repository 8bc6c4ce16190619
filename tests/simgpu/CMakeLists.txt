# The simulated device is written against the toolkit's own cuda.h, and is no use without NVRTC.
find_path(DGCC_CUDA_HEADERS nvrtc.h HINTS ENV CUDA_HOME ENV CUDA_PATH PATHS /usr/local/cuda /opt/cuda
          PATH_SUFFIXES include)
if(NOT EXISTS ${DGCC_CUDA_HEADERS}/cuda.h)
  message(STATUS "No CUDA toolkit: the tests of the CUDA back end will be skipped")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(simgpu SHARED ${sources})
set_target_properties(simgpu PROPERTIES OUTPUT_NAME cuda SOVERSION 1
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/simgpu
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(simgpu SYSTEM PRIVATE ${DGCC_CUDA_HEADERS})
target_link_libraries(simgpu PRIVATE dgcc_settings)

# Every numerical test runs on it, so it is built for speed in every kind of build.
target_compile_options(simgpu PRIVATE
  -O2 -fopenmp-simd -ffp-contract=off -fno-math-errno -fno-sanitize=all)
include(CheckCXXSourceRuns)
check_cxx_source_runs(
  "int main() { return !(__builtin_cpu_supports(\"avx2\") && __builtin_cpu_supports(\"fma\")); }"
  DGCC_HOST_HAS_AVX2)
if(DGCC_HOST_HAS_AVX2)
  target_compile_options(simgpu PRIVATE -mavx2 -mfma)
endif()

add_dependencies(dgcc_test_common simgpu)
add_subdirectory(checks)
add_subdirectory(old_nvrtc)
