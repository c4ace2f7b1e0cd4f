find_package(CLI11 2.1 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp *.h)
add_executable(espalier-cli ${sources})
espalier_compile_together(espalier-cli ${sources})
target_link_libraries(espalier-cli PRIVATE espalier_project espalier_sketch espalier_learn CLI11::CLI11 Threads::Threads)
target_compile_definitions(espalier-cli PRIVATE ESPALIER_VERSION="${PROJECT_VERSION}")
