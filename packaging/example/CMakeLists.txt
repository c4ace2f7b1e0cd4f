cmake_minimum_required(VERSION 3.25)
project(Solve LANGUAGES CXX)

find_package(Espalier REQUIRED)
add_executable(solve solve.cpp)
target_link_libraries(solve PRIVATE Espalier::Core)
