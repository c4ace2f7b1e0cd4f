find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

add_library(espalier_test_support STATIC support/suite.cpp support/scratch.cpp support/xquery_batch.cpp)
target_include_directories(espalier_test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(espalier_test_support PUBLIC Qt6::Test espalier_base)
target_compile_definitions(espalier_test_support PUBLIC ESPALIER_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Test code is not worth the optimiser's time.
set(headers <QTest> <filesystem> <map> <random> <set> <stop_token>)
espalier_precompile(tests LIBRARIES Qt6::Test OPTIONS -O0 -fPIC HEADERS ${headers})
if(ESPALIER_BUILD_WORKBENCH)
    espalier_precompile(gui_tests LIBRARIES Qt6::Test Qt6::Widgets Qt6::Svg OPTIONS -O0 -fPIC
        HEADERS ${headers} <QApplication> <QLabel> <QTreeView> <QUndoStack>)
endif()

# espalier_tests(<name> MAIN <file> FOLDERS <folder>... LIBRARIES <target>...)
#
# Links all sources of the folders into one program, as a program for each file would take long to build.
# Each *_test.cpp holds one suite, and is one test of CTest.
function(espalier_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 tests "" "MAIN" "FOLDERS;LIBRARIES")
    list(TRANSFORM tests_FOLDERS APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
    file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${patterns})
    add_executable(${name} ${tests_MAIN} ${sources})
    # Without the dependency, CMake 3.25 does not run moc again when a source is added.
    list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/" OUTPUT_VARIABLE paths)
    set_target_properties(${name} PROPERTIES AUTOMOC ON AUTOGEN_TARGET_DEPENDS "${paths}")
    espalier_compile_together(${name} ${paths})
    target_link_libraries(${name} PRIVATE espalier_test_support ${tests_LIBRARIES})
    if(espalier_gui IN_LIST tests_LIBRARIES)
        espalier_use_headers(${name} gui_tests)
    elseif(NOT espalier_schema IN_LIST tests_LIBRARIES)
        espalier_use_headers(${name} tests)
    endif()

    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
    foreach(source IN LISTS sources)
        string(REGEX REPLACE "_test\\.cpp$" "" suite "${source}")
        add_test(NAME "${suite}" COMMAND ${name} "${suite}")
        set_tests_properties("${suite}" PROPERTIES ENVIRONMENT QT_QPA_PLATFORM=offscreen TIMEOUT 600)
    endforeach()
endfunction()

espalier_tests(schema-tests MAIN support/core_main.cpp FOLDERS base xml schema LIBRARIES espalier_schema)
target_compile_definitions(schema-tests PRIVATE QT_NO_KEYWORDS)
target_compile_options(schema-tests PRIVATE -O0)
espalier_tests(sketch-tests MAIN support/core_main.cpp FOLDERS sketch LIBRARIES espalier_sketch)
espalier_tests(query-tests MAIN support/core_main.cpp FOLDERS xquery query LIBRARIES espalier_project)
espalier_tests(authoring-tests MAIN support/core_main.cpp FOLDERS authoring diagram fuzz
    LIBRARIES espalier_sketch espalier_project PkgConfig::Graphviz)
add_dependencies(authoring-tests espalier-cli)
espalier_tests(learn-tests MAIN support/core_main.cpp FOLDERS learn LIBRARIES espalier_learn espalier_project)

espalier_tests(oracle-tests MAIN support/core_main.cpp FOLDERS oracle compile storage synthesis functions language exchange project relational cli stream formats
    LIBRARIES espalier_project)
add_dependencies(oracle-tests espalier-cli)
add_subdirectory(bench)
add_test(NAME layout/includes COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/layout/includes.py")
add_test(NAME layout/licences COMMAND_EXPAND_LISTS
    COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/layout/licences.py" $<TARGET_FILE:espalier-layout>
    $<TARGET_FILE:espalier-cli> $<TARGET_FILE:Core> $<$<TARGET_EXISTS:espalier>:${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/espalier>)

if(ESPALIER_BUILD_WORKBENCH)
    espalier_tests(gui-tests MAIN support/gui_main.cpp FOLDERS support/gui widgets gui LIBRARIES espalier_gui)
    add_dependencies(gui-tests espalier)
    add_test(NAME translations/complete
        COMMAND python3 "${PROJECT_SOURCE_DIR}/translations/update.py" --check --lupdate $<TARGET_FILE:Qt6::lupdate>)
endif()
