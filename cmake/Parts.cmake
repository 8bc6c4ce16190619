# Settings that every target of the project shares. Includes are written from the project's root.
add_library(dgcc_settings INTERFACE)
target_include_directories(dgcc_settings INTERFACE
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/support/include)
target_compile_options(dgcc_settings INTERFACE
  -Wall -Wextra -Wshadow -Wno-sign-compare -Wno-missing-field-initializers
  $<$<BOOL:${DGCC_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # It raises these falsely in its own std::string and std::sort.
  target_compile_options(dgcc_settings INTERFACE
    -Wno-restrict -Wno-array-bounds -Wno-maybe-uninitialized)
endif()
target_link_libraries(dgcc_settings INTERFACE fmt::fmt)

# Keeps a target's symbols out of libdgcc's exports, which the public headers mark themselves.
function(dgcc_hide_symbols name)
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

# dgcc_precompile(NAME [headers...]): a target whose precompiled header others reuse. Parsing the
# standard library would else take most of the build. It holds none of the project's own headers,
# so no edit outdates it.
function(dgcc_precompile name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE dgcc_settings)
  target_precompile_headers(${name} PRIVATE
    <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map> <memory> <mutex> <numeric>
    <optional> <set> <span> <string> <unordered_map> <vector> <fmt/core.h> ${ARGN})
  dgcc_hide_symbols(${name})
endfunction()

# dgcc_use_headers(TARGET PRECOMPILED): the two must agree on optimisation and hidden symbols.
function(dgcc_use_headers name precompiled)
  target_precompile_headers(${name} REUSE_FROM ${precompiled})
  dgcc_hide_symbols(${name})
  # The same code as in a library, which an executable's default is not.
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_compile_options(${name} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
endfunction()

dgcc_precompile(dgcc_headers)

# dgcc_part(NAME [libraries...]): a static library of the .cpp files in the current folder.
function(dgcc_part name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC dgcc_settings ${ARGN})
  dgcc_use_headers(${name} dgcc_headers)
endfunction()

# dgcc_embed(TARGET FUNCTION files...): gives TARGET a `dgcc::EmbeddedFiles dgcc::FUNCTION()`,
# so that an installed dgcc needs no source tree.
function(dgcc_embed target function)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} "-DFILES=${ARGN}" -P ${script}
    DEPENDS ${ARGN} ${script} VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
