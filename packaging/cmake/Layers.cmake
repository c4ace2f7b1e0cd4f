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
    if(NOT layer_FOLDER)
        espalier_standard_headers(espalier_${name})
    endif()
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
