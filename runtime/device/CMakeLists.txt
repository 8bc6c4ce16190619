find_package(TBB REQUIRED)
dgcc_part(dgcc_device dgcc_support)
target_link_libraries(dgcc_device PRIVATE TBB::tbb ${CMAKE_DL_LIBS})
