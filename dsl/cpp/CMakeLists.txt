find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19)
find_library(DGCC_CLANG_CPP NAMES clang-cpp libclang-cpp.so.19.1 REQUIRED
             HINTS ${LLVM_LIBRARY_DIRS} NO_DEFAULT_PATH)

dgcc_part(dgcc_dsl_cpp)
target_include_directories(dgcc_dsl_cpp SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
target_link_libraries(dgcc_dsl_cpp PRIVATE ${DGCC_CLANG_CPP} LLVM)
target_link_libraries(dgcc_dsl PRIVATE dgcc_dsl_cpp)
