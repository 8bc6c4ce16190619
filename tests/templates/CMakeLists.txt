# Each template is a source of its own here, against the headers generated for a sample problem. So
# editors and clang-tidy can follow it, and one that misses an include fails scripts/lint.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()

add_executable(write_sample write_sample.cpp)
target_link_libraries(write_sample PRIVATE dgcc_api)
dgcc_test_code(write_sample)

file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/templates/*/*.h)
# Only NVRTC takes these.
list(FILTER templates EXCLUDE REGEX "cuda.h$")
set(of_quad ${templates})
list(FILTER of_quad INCLUDE REGEX "(tensor|entry_points).h$")
set(of_triangle ${templates})
list(FILTER of_triangle EXCLUDE REGEX "tensor.h$")
set_source_files_properties(${templates} PROPERTIES LANGUAGE CXX)

foreach(shape triangle quad)
  add_custom_command(TARGET write_sample POST_BUILD
    COMMAND write_sample ${shape} ${CMAKE_CURRENT_BINARY_DIR}/${shape})
  add_library(${shape}_templates OBJECT EXCLUDE_FROM_ALL ${of_${shape}})
  set_target_properties(${shape}_templates PROPERTIES UNITY_BUILD OFF)
  target_include_directories(${shape}_templates PRIVATE
    ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/${shape})
  target_compile_options(${shape}_templates PRIVATE -O0 -Wno-pragma-once-outside-header)
  add_dependencies(${shape}_templates write_sample)
endforeach()
