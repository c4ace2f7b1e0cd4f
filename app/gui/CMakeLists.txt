espalier_qt_layer(gui USES widgets sketch learn)
target_compile_definitions(espalier_gui PRIVATE ESPALIER_VERSION="${PROJECT_VERSION}")

file(GLOB_RECURSE examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/examples/*")
qt_add_resources(espalier_gui examples BASE "${PROJECT_SOURCE_DIR}/resources" PREFIX / FILES ${examples})

file(GLOB_RECURSE manual CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md" "${PROJECT_SOURCE_DIR}/docs/*.png")
qt_add_resources(espalier_gui manual BASE "${PROJECT_SOURCE_DIR}" PREFIX / FILES ${manual})

file(GLOB translations CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/translations/*.ts")
qt_add_lrelease(espalier_gui TS_FILES ${translations} QM_FILES_OUTPUT_VARIABLE compiled OPTIONS -silent)
qt_add_resources(espalier_gui translations BASE "${CMAKE_CURRENT_BINARY_DIR}" PREFIX /translations FILES ${compiled})

add_executable(espalier main.cpp)
target_link_libraries(espalier PRIVATE espalier_gui)
