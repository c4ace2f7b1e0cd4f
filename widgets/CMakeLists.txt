find_path(QSCINTILLA_INCLUDE_DIR Qsci/qsciscintilla.h PATH_SUFFIXES qt6 REQUIRED)
find_library(QSCINTILLA_LIBRARY qscintilla2_qt6 REQUIRED)

espalier_qt_layer(widgets USES project diagram)
target_link_libraries(espalier_widgets PUBLIC Qt6::Svg "${QSCINTILLA_LIBRARY}")
target_include_directories(espalier_widgets SYSTEM PUBLIC "${QSCINTILLA_INCLUDE_DIR}")

file(GLOB icons CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/icons/*.svg")
qt_add_resources(espalier_widgets icons BASE "${PROJECT_SOURCE_DIR}/resources" PREFIX / FILES ${icons})
