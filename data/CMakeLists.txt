# Only NetCDF's header is needed to build. Its library is opened when a program reads such a file.
find_path(NETCDF_INCLUDE_DIR netcdf.h REQUIRED)
mark_as_advanced(NETCDF_INCLUDE_DIR)

dgcc_part(dgcc_data dgcc_support)
target_include_directories(dgcc_data SYSTEM PRIVATE ${NETCDF_INCLUDE_DIR})
target_link_libraries(dgcc_data PRIVATE ${CMAKE_DL_LIBS})
