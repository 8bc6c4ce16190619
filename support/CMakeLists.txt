find_package(ICU REQUIRED COMPONENTS uc)

dgcc_part(dgcc_support)
target_link_libraries(dgcc_support PRIVATE ICU::uc)
