dgcc_part(dgcc_element)
target_link_libraries(dgcc_element PRIVATE Eigen3::Eigen)
