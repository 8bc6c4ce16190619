dgcc_tests(dsl_tests dgcc_dsl dgcc_test_files)
