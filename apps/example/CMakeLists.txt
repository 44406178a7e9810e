# Also a project of its own: copy this folder to start a program that uses Kolloid.
cmake_minimum_required(VERSION 3.21)
project(KolloidExample LANGUAGES CXX)

if(NOT TARGET Kolloid::kolloid)
  find_package(Kolloid 1.0 REQUIRED)
endif()

add_executable(optical_trap optical_trap.cpp)
target_link_libraries(optical_trap PRIVATE Kolloid::kolloid)
