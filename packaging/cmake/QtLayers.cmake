find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg LinguistTools)

# Qt does the heavy work of a window, so more optimisation would only lengthen the build.
espalier_precompile(widgets LIBRARIES Qt6::Widgets Qt6::Svg OPTIONS $<$<CONFIG:Release>:-O1> HEADERS
    <QAction> <QApplication> <QBoxLayout> <QKeyEvent> <QLabel> <QMenu> <QPainter> <QTimer> <QTreeView>
    <deque> <filesystem> <map> <set> <stop_token>)

# espalier_qt_layer(<name> [USES <layer>...] [LIBRARIES <target>...])
#
# Like espalier_layer, for the Qt code in the current folder.
function(espalier_qt_layer name)
    espalier_layer(${name} FOLDER "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
    set_target_properties(espalier_${name} PROPERTIES AUTOMOC ON)
    target_link_libraries(espalier_${name} PUBLIC Qt6::Widgets)
    espalier_use_headers(espalier_${name} widgets)
endfunction()
