# The tests write their NetCDF files with the library.
find_library(NETCDF_LIBRARY netcdf REQUIRED)
dgcc_tests(data_tests dgcc_dsl dgcc_test_files ${NETCDF_LIBRARY})
add_subdirectory(solve)
