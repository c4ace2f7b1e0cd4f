# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(linux "${PROJECT_SOURCE_DIR}/packaging/linux")
set(data "${CMAKE_INSTALL_DATADIR}")

install(TARGETS espalier-cli)
cmake_path(SET helpers NORMALIZE "${CMAKE_INSTALL_BINDIR}/${ESPALIER_HELPER_FOLDER}")
install(TARGETS espalier-layout DESTINATION "${helpers}")
install(FILES "${linux}/completion.bash" DESTINATION "${data}/bash-completion/completions" RENAME espalier-cli)
install(DIRECTORY resources/examples DESTINATION "${data}/espalier")
install(DIRECTORY docs DESTINATION "${data}/doc/espalier")
install(FILES README.md packaging/copyright DESTINATION "${data}/doc/espalier")

# The manual pages are made from --help, so that they cannot fall behind it.
function(espalier_manual_page program summary)
    set(page "${PROJECT_BINARY_DIR}/man/${program}.1")
    install(CODE "
        set(program [[$<TARGET_FILE:${program}>]])
        set(summary [[${summary}]])
        set(version [[${PROJECT_VERSION}]])
        set(page [[${page}]])
        include([[${PROJECT_SOURCE_DIR}/packaging/cmake/ManualPage.cmake]])")
    install(FILES "${page}.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endfunction()
espalier_manual_page(espalier-cli "move XML from one schema to another")

if(ESPALIER_BUILD_WORKBENCH)
    install(TARGETS espalier)
    espalier_manual_page(espalier "a workbench for XML data exchange")
    install(FILES "${linux}/espalier.desktop" DESTINATION "${data}/applications")
    install(FILES "${linux}/local.espalier.workbench.metainfo.xml" DESTINATION "${data}/metainfo")
    install(FILES "${linux}/mime.xml" DESTINATION "${data}/mime/packages" RENAME espalier.xml)
    install(FILES resources/icons/espalier.svg DESTINATION "${data}/icons/hicolor/scalable/apps")
endif()

# One shared library holds all layers, so that its users need none of their dependencies' headers.
add_library(Core SHARED $<TARGET_OBJECTS:espalier_project> $<TARGET_OBJECTS:espalier_base>)
target_link_libraries(Core PRIVATE espalier_project)
target_include_directories(Core INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/espalier>")
target_compile_features(Core INTERFACE cxx_std_20)
set_target_properties(Core PROPERTIES OUTPUT_NAME espalier LINKER_LANGUAGE CXX
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
install(TARGETS Core EXPORT Espalier)

# The public headers, and those that they include.
file(GLOB headers RELATIVE "${PROJECT_SOURCE_DIR}/core" "${PROJECT_SOURCE_DIR}/core/project/*.h")
set(installed "")
while(headers)
    list(POP_FRONT headers header)
    if(NOT header IN_LIST installed)
        list(APPEND installed "${header}")
        cmake_path(GET header PARENT_PATH folder)
        install(FILES "core/${header}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/espalier/${folder}")
        file(STRINGS "core/${header}" includes REGEX "^#include \"")
        list(TRANSFORM includes REPLACE "^#include \"(.*)\"$" "\\1")
        list(APPEND headers ${includes})
    endif()
endwhile()

set(package "${CMAKE_INSTALL_LIBDIR}/cmake/Espalier")
install(EXPORT Espalier NAMESPACE Espalier:: FILE EspalierConfig.cmake DESTINATION "${package}")
write_basic_package_version_file(EspalierConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/EspalierConfigVersion.cmake" DESTINATION "${package}")
install(DIRECTORY packaging/example/ DESTINATION "${data}/espalier/library-example")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME espalier)
set(CPACK_PACKAGE_CONTACT "The Espalier project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench for XML data exchange")
set(CPACK_PACKAGE_DESCRIPTION "Draw the rules between two XML schemas, and get a valid result or the
reason why there is none. With a command line and a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Qt's plugins and Graphviz's layouts are loaded at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, libgvc6, hicolor-icon-theme, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "qt6-translations-l10n, shared-mime-info")
include(CPack)
