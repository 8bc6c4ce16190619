find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

# The glue between the parts, which tests may link without the public library.
dgcc_part(dgcc_api dgcc_dsl dgcc_codegen dgcc_compile dgcc_mesh dgcc_parallel dgcc_solver
          ${CMAKE_DL_LIBS})
target_include_directories(dgcc_api PUBLIC include)

# libdgcc holds every part, and exports only what the public headers declare.
file(GLOB library_sources CONFIGURE_DEPENDS library/*.cpp)
add_library(dgcc_library SHARED ${library_sources})
add_library(dgcc::dgcc ALIAS dgcc_library)
dgcc_use_headers(dgcc_library dgcc_headers)
dgcc_embed(dgcc_library peak_kernel_files ${CMAKE_CURRENT_SOURCE_DIR}/library/peak_kernels.h)
set_target_properties(dgcc_library PROPERTIES
  OUTPUT_NAME dgcc EXPORT_NAME dgcc LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_definitions(dgcc_library PRIVATE DGCC_VERSION="${PROJECT_VERSION}")
target_compile_features(dgcc_library PUBLIC cxx_std_20)
target_include_directories(dgcc_library PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/support/include>)
target_link_libraries(dgcc_library PRIVATE dgcc_api dgcc_output nlohmann_json::nlohmann_json)
target_link_options(dgcc_library PRIVATE LINKER:--as-needed)
if(TARGET dgcc_mpi)
  add_dependencies(dgcc_library dgcc_mpi)
endif()

file(GLOB command_sources CONFIGURE_DEPENDS command/*.cpp)
add_executable(dgcc ${command_sources})
add_executable(dgcc::command ALIAS dgcc)
set_target_properties(dgcc PROPERTIES
  EXPORT_NAME command RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(dgcc PRIVATE dgcc::dgcc dgcc_settings CLI11::CLI11)
dgcc_use_headers(dgcc dgcc_headers)
# Optimising CLI11 takes longer than it could ever save.
set_source_files_properties(command/arguments.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
