# Files, folders and child processes: for any test, with no part of dgcc behind them.
add_library(dgcc_test_files STATIC files.cpp process.cpp)
target_link_libraries(dgcc_test_files PUBLIC dgcc_settings)
target_compile_definitions(dgcc_test_files PRIVATE DGCC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# For tests of the library and the command. Its main() chooses the CUDA driver.
add_library(dgcc_test_common STATIC backends.cpp command.cpp main.cpp)
target_link_libraries(dgcc_test_common
  PUBLIC dgcc::dgcc dgcc_test_files GTest::gtest PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(dgcc_test_common PRIVATE DGCC_BINARY_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(dgcc_test_common dgcc)

dgcc_test_code(dgcc_test_files)
dgcc_test_code(dgcc_test_common)
