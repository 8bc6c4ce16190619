dgcc_part(dgcc_mesh dgcc_support dgcc_device)
file(GLOB gmsh_sources CONFIGURE_DEPENDS gmsh/*.cpp)
target_sources(dgcc_mesh PRIVATE ${gmsh_sources})
