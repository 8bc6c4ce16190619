find_package(nlohmann_json REQUIRED)
dgcc_tests(cli_tests dgcc_test_common nlohmann_json::nlohmann_json)

# The files that a run writes, read by the libraries that users read them with.
foreach(test readers_test.Frames readers_test.Pictures readers_test.Checkpoints
             plot_test.Maps plot_test.Curves plot_test.Animations)
  string(REGEX REPLACE ".*[.]" "" suite ${test})
  add_test(NAME Readers.${suite} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/readers_test.sh
    ${PROJECT_BINARY_DIR} ${test})
  set_tests_properties(Readers.${suite} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
