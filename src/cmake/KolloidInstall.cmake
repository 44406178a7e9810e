# `cmake --install` and `cpack`. Nothing installed names its own prefix, so the prefix can move.

include(CMakePackageConfigHelpers)

install(TARGETS kolloid EXPORT KolloidExports)

kolloid_follow_includes(${PROJECT_SOURCE_DIR}/src/kolloid/kolloid.hpp public_headers needs_kokkos)
if(needs_kokkos)
  message(FATAL_ERROR "kolloid/kolloid.hpp reaches a Kokkos header; the public API must not.")
endif()
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR}/src)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/generated/kolloid DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Kolloid)
install(EXPORT KolloidExports NAMESPACE Kolloid:: DESTINATION ${package_dir})
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/KolloidConfig.cmake.in
                              package/KolloidConfig.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(package/KolloidConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/KolloidConfig.cmake
              ${PROJECT_BINARY_DIR}/package/KolloidConfigVersion.cmake
        DESTINATION ${package_dir})

set(data_dir ${CMAKE_INSTALL_DATADIR}/kolloid)
install(DIRECTORY configs apps/example apps/paraview DESTINATION ${data_dir} USE_SOURCE_PERMISSIONS
        PATTERN out EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES LICENSE DESTINATION ${data_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_NAME kolloid)
  set(CPACK_PACKAGE_VENDOR "The Kolloid developers")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "/\\.[a-z]+_cache/" "/__pycache__/"
                                "^${PROJECT_SOURCE_DIR}/(build[^/]*|out[^/]*)/")
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
