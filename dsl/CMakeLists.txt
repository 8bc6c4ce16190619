dgcc_part(dgcc_dsl dgcc_data dgcc_support)

file(GLOB stages CONFIGURE_DEPENDS syntax/*.cpp lower/*.cpp passes/*.cpp units/*.cpp check/*.cpp)
target_sources(dgcc_dsl PRIVATE ${stages})

file(GLOB laws CONFIGURE_DEPENDS laws/*.claw)
dgcc_embed(dgcc_dsl library_laws ${laws})

add_subdirectory(cpp)
target_link_libraries(dgcc_dsl PRIVATE Eigen3::Eigen)
