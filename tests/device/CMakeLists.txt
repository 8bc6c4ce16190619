find_package(nlohmann_json REQUIRED)
dgcc_tests(device_tests dgcc_test_common dgcc_api nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})

find_file(DGCC_CUDA_STUB stubs/libcuda.so HINTS ENV CUDA_HOME ENV CUDA_PATH
          PATHS /usr/local/cuda /opt/cuda PATH_SUFFIXES lib64 lib)
target_compile_definitions(device_tests PRIVATE DGCC_CUDA_STUB="${DGCC_CUDA_STUB}")
