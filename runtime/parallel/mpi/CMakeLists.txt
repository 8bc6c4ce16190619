# The only code that links MPI. libdgcc opens it, from its own folder, when there are ranks.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(dgcc_mpi MODULE ${sources})
target_link_libraries(dgcc_mpi PRIVATE dgcc_settings MPI::MPI_CXX)
set_target_properties(dgcc_mpi PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
dgcc_hide_symbols(dgcc_mpi)
