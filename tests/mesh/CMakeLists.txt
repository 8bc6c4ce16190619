add_subdirectory(support)
dgcc_tests(mesh_tests dgcc_mesh_test_support dgcc_api)
add_subdirectory(solve)
