# A project of its own, as all of the front end is built again with instrumentation. See `run`.
cmake_minimum_required(VERSION 3.25)
project(fuzz_parser CXX)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
include(${root}/cmake/Parts.cmake)

file(GLOB sources CONFIGURE_DEPENDS ${root}/support/*.cpp ${root}/data/*.cpp
     ${root}/dsl/syntax/*.cpp ${root}/dsl/lower/*.cpp ${root}/dsl/passes/*.cpp)
add_executable(fuzz_parser fuzz_parser.cpp ${sources}
               ${root}/dsl/evaluate.cpp ${root}/dsl/graph.cpp ${root}/dsl/program.cpp)
file(GLOB laws CONFIGURE_DEPENDS ${root}/dsl/laws/*.claw)
dgcc_embed(fuzz_parser library_laws ${laws})
set_source_files_properties(${root}/support/text_file.cpp PROPERTIES
                            COMPILE_DEFINITIONS read_text=read_text_from_disk)

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_include_directories(fuzz_parser PRIVATE ${root} ${root}/support/include)
target_compile_definitions(fuzz_parser PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(fuzz_parser PRIVATE -O1 -gline-tables-only ${sanitizers})
target_link_options(fuzz_parser PRIVATE ${sanitizers})
target_link_libraries(fuzz_parser PRIVATE fmt::fmt ICU::uc ${CMAKE_DL_LIBS})
