# Under pip, which runs no quickstart: finds or builds Kokkos as that does.

set(options_file ${PROJECT_BINARY_DIR}/kokkos_options.txt)
set(given "")
foreach(name Kokkos_ROOT Kokkos_DIR KokkosKernels_ROOT KokkosKernels_DIR CMAKE_PREFIX_PATH)
  if(${name})
    string(REPLACE ";" "\\;" value "${${name}}")
    list(APPEND given "-D${name}=${value}")
  endif()
endforeach()
cmake_path(GET CMAKE_COMMAND PARENT_PATH cmake_folder)
execute_process(COMMAND ${CMAKE_COMMAND} -E env "PATH=$ENV{PATH}:${cmake_folder}"
                        bash ${PROJECT_SOURCE_DIR}/.setup/for_pip.sh ${options_file} ${given}
                RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "Kolloid found no Kokkos with Kokkos Kernels, and could not build them. "
                      "Mend the error above, or set Kokkos_ROOT and KokkosKernels_ROOT to your own.")
endif()
file(STRINGS ${options_file} options REGEX "^-D")
foreach(option IN LISTS options)
  string(REGEX MATCH "^-D([^=]+)=(.*)" option "${option}")
  set(${CMAKE_MATCH_1} "${CMAKE_MATCH_2}" CACHE PATH "" FORCE)
endforeach()
