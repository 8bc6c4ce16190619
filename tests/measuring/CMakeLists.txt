find_package(nlohmann_json REQUIRED)
dgcc_tests(measuring_tests dgcc_test_common dgcc_mesh_test_support dgcc_solver
  nlohmann_json::nlohmann_json)
