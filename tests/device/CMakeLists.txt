dgcc_tests(device_tests dgcc_test_common dgcc_api ${CMAKE_DL_LIBS})
