# espalier_layer(<name> [FOLDER <folder>] [USES <layer>...] [LIBRARIES <target>...])
#
# Makes the static library espalier_<name> from the sources in the folder <name>. Its headers are included as
# "<name>/header.h" through an include folder that holds this layer alone, so a file can include only the layers that
# its own layer USES: an include that points up the stack does not compile.
function(espalier_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 layer "" "FOLDER" "USES;LIBRARIES")
    set(folder "${CMAKE_CURRENT_SOURCE_DIR}/${name}")
    if(layer_FOLDER)
        set(folder "${layer_FOLDER}")
    endif()
    set(includes "${PROJECT_BINARY_DIR}/include/${name}")
    file(MAKE_DIRECTORY "${includes}")
    file(CREATE_LINK "${folder}" "${includes}/${name}" SYMBOLIC)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/*.h")
    list(REMOVE_ITEM sources "${folder}/main.cpp")
    add_library(espalier_${name} STATIC ${sources})
    target_include_directories(espalier_${name} PUBLIC "${includes}")
    list(TRANSFORM layer_USES PREPEND espalier_)
    target_link_libraries(espalier_${name} PUBLIC ${layer_USES} PRIVATE ${layer_LIBRARIES})
    espalier_compile_together(espalier_${name} ${sources})
    if(NOT layer_FOLDER)
        espalier_standard_headers(espalier_${name})
    endif()
endfunction()

# espalier_compile_together(<target> <source>...)
#
# Compiles the sources of each folder about eight to a unit, which takes a third of the time, as they share their
# templates. So names that are local to a file must differ within a folder. A hash of its name picks a source's unit,
# which keeps the other units as they are when one is added.
function(espalier_compile_together target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${ESPALIER_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
    list(FILTER ARGN INCLUDE REGEX "\\.cpp$")
    foreach(source IN LISTS ARGN)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET source FILENAME file)
        cmake_path(GET folder FILENAME group)
        file(GLOB siblings "${folder}/*.cpp")
        list(LENGTH siblings count)
        string(MD5 hash "${file}")
        string(SUBSTRING "${hash}" 0 6 hash)
        math(EXPR unit "0x${hash} % ((${count} + 9) / 10)")
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}${unit}")
    endforeach()
endfunction()

# espalier_standard_headers(<target>)
#
# Lets the target use the standard library's headers precompiled. The first target to ask compiles them for all.
function(espalier_standard_headers target)
    get_property(owner GLOBAL PROPERTY ESPALIER_STANDARD_HEADERS)
    if(owner)
        target_precompile_headers(${target} REUSE_FROM ${owner})
        return()
    endif()
    set_property(GLOBAL PROPERTY ESPALIER_STANDARD_HEADERS ${target})
    target_precompile_headers(${target} PRIVATE
        <algorithm> <array> <charconv> <chrono> <deque> <filesystem> <functional> <map> <memory> <mutex> <optional>
        <set> <span> <stop_token> <string> <unordered_map> <unordered_set> <variant> <vector>)
endfunction()

# espalier_precompile(<name> HEADERS <header>... LIBRARIES <target>... OPTIONS <option>...)
#
# Precompiles headers once, for all targets that call espalier_use_headers(<target> <name>). They get the options too.
function(espalier_precompile name)
    cmake_parse_arguments(PARSE_ARGV 1 headers "" "" "HEADERS;LIBRARIES;OPTIONS")
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/empty.cpp" CONTENT "")
    add_library(headers_${name} STATIC EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/empty.cpp")
    target_link_libraries(headers_${name} PRIVATE ${headers_LIBRARIES})
    target_compile_options(headers_${name} PRIVATE ${headers_OPTIONS})
    target_precompile_headers(headers_${name} PRIVATE ${headers_HEADERS})
endfunction()

function(espalier_use_headers target name)
    target_precompile_headers(${target} REUSE_FROM headers_${name})
    target_compile_options(${target} PRIVATE $<TARGET_PROPERTY:headers_${name},COMPILE_OPTIONS>)
endfunction()

# espalier_embed(<layer> <namespace> <glob>)
#
# For each text file <folder>/<name>.<ending> that the pattern finds, lets the layer include "<folder>/<name>.<ending>.h",
# which holds the text as the constant <namespace>::<name>.
function(espalier_embed layer namespace pattern)
    file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "${pattern}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    target_include_directories(espalier_${layer} PRIVATE "${PROJECT_BINARY_DIR}/embedded")
    foreach(file IN LISTS files)
        cmake_path(GET file STEM name)
        file(READ "${file}" text)
        file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/embedded/${file}.h" @ONLY CONTENT [[#pragma once
#include <string_view>
namespace @namespace@ {
inline constexpr std::string_view @name@ = R"embedded(@text@)embedded";
}
]])
    endforeach()
endfunction()
