dgcc_part(dgcc_mesh_test_support dgcc_mesh dgcc_test_files GTest::gtest)
