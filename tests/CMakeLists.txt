find_package(GTest REQUIRED)
include(GoogleTest)

# dgcc_tests(NAME [libraries...]): a test program of the .cpp files in the current folder.
function(dgcc_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE dgcc_settings ${ARGN} GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE
    DGCC_SOURCE_DIR="${PROJECT_SOURCE_DIR}" DGCC_BINARY_DIR="${PROJECT_BINARY_DIR}")
  # Tests spend their time in the library, so optimising them only slows the build.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
    PROPERTIES TIMEOUT 600 ENVIRONMENT DGCC_CACHE=${PROJECT_BINARY_DIR}/test-cache)
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
