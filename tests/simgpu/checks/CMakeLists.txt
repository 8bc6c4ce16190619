dgcc_tests(simgpu_tests simgpu dgcc_compile)
target_include_directories(simgpu_tests SYSTEM PRIVATE ${DGCC_CUDA_HEADERS})
# The build's own library must win over a real driver on LD_LIBRARY_PATH.
target_link_options(simgpu_tests PRIVATE LINKER:--disable-new-dtags)
