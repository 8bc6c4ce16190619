find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(ISAL REQUIRED IMPORTED_TARGET libisal)
pkg_check_modules(WEBP REQUIRED IMPORTED_TARGET libwebp libwebpmux)

dgcc_part(dgcc_output dgcc_mesh dgcc_parallel dgcc_solver)
file(GLOB plot_sources CONFIGURE_DEPENDS plot/*.cpp)
target_sources(dgcc_output PRIVATE ${plot_sources})
target_link_libraries(dgcc_output PRIVATE
  HDF5::HDF5 PkgConfig::CAIRO PkgConfig::EXPAT PkgConfig::ISAL PkgConfig::WEBP)
