cmake_minimum_required(VERSION 3.25)
# LLVM's package files need the C language.
project(dgcc VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A compiler and solver for conservation laws")

option(DGCC_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DGCC_WERROR "Treat warnings as errors" OFF)
option(DGCC_UNITY "Compile sources in batches: quicker for all, slower after a small edit" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ${DGCC_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)

find_package(fmt REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

include(cmake/Parts.cmake)

add_subdirectory(support)
add_subdirectory(data)
add_subdirectory(dsl)
add_subdirectory(runtime)
add_subdirectory(codegen)
add_subdirectory(api)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
endif()

if(DGCC_TESTS)
  enable_testing()
  add_subdirectory(bench/data)
  add_subdirectory(bench/invariance)
  add_subdirectory(bench/mesh)
  add_subdirectory(examples/library)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
