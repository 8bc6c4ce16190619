dgcc_part(dgcc_codegen dgcc_dsl dgcc_solver)
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/templates/*/*.h)
dgcc_embed(dgcc_codegen kernel_templates ${templates})

add_subdirectory(compile)
