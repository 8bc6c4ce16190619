dgcc_tests(dsl_tests dgcc_dsl dgcc_test_files)

# Sanitizers, or no optimisation, stretch the second in which a program must be refused.
set(slowdown 1)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize" OR CMAKE_BUILD_TYPE STREQUAL "Debug")
  set(slowdown 20)
endif()
target_compile_definitions(dsl_tests PRIVATE DGCC_SLOWDOWN=${slowdown})
