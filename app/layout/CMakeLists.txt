find_package(PkgConfig REQUIRED)
pkg_check_modules(Graphviz REQUIRED IMPORTED_TARGET GLOBAL libgvc)

add_executable(espalier-layout main.cpp)
target_include_directories(espalier-layout PRIVATE "${PROJECT_BINARY_DIR}/include/base" "${PROJECT_BINARY_DIR}/include/diagram")
target_link_libraries(espalier-layout PRIVATE PkgConfig::Graphviz)
set_target_properties(espalier-layout PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${ESPALIER_HELPER_FOLDER}")

# Whatever draws diagrams runs this program.
add_dependencies(espalier_diagram espalier-layout)
