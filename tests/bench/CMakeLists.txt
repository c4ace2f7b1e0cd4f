# Each source here is a program bench-<name>, which the script <name>.py beside it runs.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(bench-${name} EXCLUDE_FROM_ALL "${source}")
    target_link_libraries(bench-${name} PRIVATE espalier_project)
    add_dependencies(benchmarks bench-${name})
endforeach()
