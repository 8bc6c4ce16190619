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

# dgcc_part(NAME [libraries...]): a static library of the .cpp files in the current folder.
function(dgcc_part name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC dgcc_settings ${ARGN})
  dgcc_hide_symbols(${name})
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
