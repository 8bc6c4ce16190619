dgcc_part(dgcc_solver dgcc_support dgcc_element dgcc_mesh dgcc_parallel)
file(GLOB adapting_sources CONFIGURE_DEPENDS adapting/*.cpp)
target_sources(dgcc_solver PRIVATE ${adapting_sources})
