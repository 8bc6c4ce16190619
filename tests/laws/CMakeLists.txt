dgcc_tests(law_tests dgcc_dsl dgcc_test_common)
