cmake_minimum_required(VERSION 3.25)
project(Espalier VERSION 0.1.0 LANGUAGES C CXX)

option(ESPALIER_WARNINGS_AS_ERRORS "Fail the build on any compiler warning" OFF)
option(ESPALIER_BUILD_WORKBENCH "Build the Qt workbench" ON)
option(ESPALIER_BUILD_TESTS "Build the tests" ON)

include(packaging/cmake/Toolchain.cmake)
include(packaging/cmake/Layers.cmake)

add_subdirectory(core)
add_subdirectory(app/cli)
if(ESPALIER_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
