# The program behind bench/grids.py.
add_executable(time_grid time_grid.cpp)
target_link_libraries(time_grid PRIVATE dgcc_data)
