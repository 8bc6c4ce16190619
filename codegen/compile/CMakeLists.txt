find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19)
find_library(DGCC_CLANG_CPP NAMES clang-cpp libclang-cpp.so.19.1 REQUIRED
             HINTS ${LLVM_LIBRARY_DIRS} NO_DEFAULT_PATH)

dgcc_part(dgcc_compile dgcc_support dgcc_device)
target_include_directories(dgcc_compile SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
target_link_libraries(dgcc_compile PRIVATE ${DGCC_CLANG_CPP} LLVM)
