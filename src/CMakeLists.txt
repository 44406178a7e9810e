configure_file(cmake/version.hpp.in ${PROJECT_BINARY_DIR}/generated/kolloid/version.hpp @ONLY)

# Programs may include this header by the path that it was first released at.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/kolloid/io/case_file.hpp
     CONTENT "#pragma once\n\n#include \"kolloid/case/case_file.hpp\"\n")

file(GLOB paper_cases CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/paper/*.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paper_cases})
set(paper_case_texts "")
foreach(case IN LISTS paper_cases)
  file(READ ${case} text)
  string(APPEND paper_case_texts "R\"yaml(${text})yaml\",")
endforeach()
configure_file(cmake/paper_case_texts.hpp.in ${PROJECT_BINARY_DIR}/generated/paper_case_texts.hpp
               @ONLY)

add_library(kolloid STATIC)
add_library(Kolloid::kolloid ALIAS kolloid)
# So that it can go into a shared library, such as the Python module.
set_target_properties(kolloid PROPERTIES POSITION_INDEPENDENT_CODE ON)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS kolloid/*.cpp)
kolloid_add_sources(kolloid SOURCES ${sources})

target_compile_features(kolloid PUBLIC cxx_std_17)
target_include_directories(kolloid INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                             $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/generated>
                                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(kolloid PUBLIC MPI::MPI_CXX)
if(KOLLOID_CHECK_BOUNDS)
  target_link_options(kolloid INTERFACE -fsanitize=address)
endif()
# For the link alone: as a plain dependency, Kokkos would send every source to its compiler.
target_link_libraries(kolloid INTERFACE $<LINK_ONLY:Kokkos::kokkos>
                                        $<LINK_ONLY:Kokkos::kokkoskernels>)
