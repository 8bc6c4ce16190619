# The programs behind bench/meshes.py, bench/ranks.py and bench/fuzz_mesh.
foreach(program time_mesh halo_sizes)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE dgcc_parallel)
endforeach()

add_executable(fuzz_mesh EXCLUDE_FROM_ALL fuzz_mesh.cpp)
target_link_libraries(fuzz_mesh PRIVATE dgcc_mesh)
target_link_options(fuzz_mesh PRIVATE -fsanitize=fuzzer)
