# What the tests start under mpiexec, beside dgcc itself.
add_executable(rank_probe rank_probe.cpp)
target_link_libraries(rank_probe PRIVATE dgcc_api)
set_target_properties(rank_probe PROPERTIES BUILD_RPATH ${PROJECT_BINARY_DIR})

add_executable(mpi_client mpi_client.cpp)
target_link_libraries(mpi_client PRIVATE dgcc::dgcc dgcc_settings MPI::MPI_CXX)
