# A project of its own, to copy as a start. It uses an installed dgcc, or with -DDGCC_GIT_URL=...
# builds one from source.
cmake_minimum_required(VERSION 3.25)
project(dgcc_examples LANGUAGES CXX)

if(DGCC_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(dgcc GIT_REPOSITORY ${DGCC_GIT_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(dgcc)
elseif(NOT TARGET dgcc::dgcc)
  find_package(dgcc 0.1 REQUIRED)
endif()

foreach(example parameter_sweep assembled_law)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE dgcc::dgcc)
  add_test(NAME Examples.${example} COMMAND ${example})
  set_tests_properties(Examples.${example} PROPERTIES
    ENVIRONMENT DGCC_CACHE=${CMAKE_BINARY_DIR}/test-cache)
endforeach()
