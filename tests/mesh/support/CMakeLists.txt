dgcc_part(dgcc_mesh_test_support dgcc_mesh dgcc_test_files GTest::gtest)
target_compile_options(dgcc_mesh_test_support PRIVATE -O1)
