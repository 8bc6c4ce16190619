# Stands in for NVRTC 12.8, on top of the toolkit's NVRTC 13.
find_file(DGCC_NVRTC_13 libnvrtc.so.13 HINTS ${DGCC_CUDA_HEADERS}/.. PATH_SUFFIXES lib64 lib)
if(NOT DGCC_NVRTC_13)
  return()
endif()
add_library(old_nvrtc SHARED old_nvrtc.cpp)
set_target_properties(old_nvrtc PROPERTIES OUTPUT_NAME nvrtc SOVERSION 12
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/old_nvrtc)
target_compile_definitions(old_nvrtc PRIVATE DGCC_NVRTC_13="${DGCC_NVRTC_13}")
target_link_libraries(old_nvrtc PRIVATE dgcc_settings ${CMAKE_DL_LIBS})
add_dependencies(dgcc_test_common old_nvrtc)
