find_package(TBB REQUIRED)
dgcc_part(dgcc_device dgcc_support)
target_link_libraries(dgcc_device PRIVATE TBB::tbb ${CMAKE_DL_LIBS})

# This check reads the bytes before a function, which for a kernel may not be mapped.
set_source_files_properties(thread_team.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=function>)
