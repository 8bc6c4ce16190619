find_package(GTest REQUIRED)
include(GoogleTest)

dgcc_precompile(dgcc_test_headers <fstream> <random> <sstream> <thread> <gtest/gtest.h>)
target_link_libraries(dgcc_test_headers PRIVATE GTest::gtest)
target_compile_options(dgcc_test_headers PRIVATE -O0)

# Tests spend their time in the library, so optimising them only slows the build.
function(dgcc_test_code name)
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE GTest::gtest)
  dgcc_use_headers(${name} dgcc_test_headers)
endfunction()

# dgcc_tests(NAME [libraries...]): a test program of the .cpp files in the current folder.
function(dgcc_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE dgcc_settings ${ARGN} GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE
    DGCC_SOURCE_DIR="${PROJECT_SOURCE_DIR}" DGCC_BINARY_DIR="${PROJECT_BINARY_DIR}")
  dgcc_test_code(${name})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 600 ENVIRONMENT DGCC_CACHE=${PROJECT_BINARY_DIR}/test-cache)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
