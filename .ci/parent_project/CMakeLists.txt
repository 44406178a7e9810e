# A user's project that carries Kolloid's source inside it.
cmake_minimum_required(VERSION 3.21)
project(Parent LANGUAGES CXX)

add_subdirectory(../.. kolloid)

add_executable(parent ../../apps/example/optical_trap.cpp)
target_link_libraries(parent PRIVATE Kolloid::kolloid)
