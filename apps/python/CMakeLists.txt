# As for the tests, the system's comes first, unless pip or the user names another.
if(NOT SKBUILD)
  find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
endif()
kolloid_require(Python python3-dev COMPONENTS Interpreter Development.Module)
kolloid_require(pybind11 pybind11-dev CONFIG)

# The package is put together in python/ of the build folder, where it can be imported.
set(package ${PROJECT_BINARY_DIR}/python/kolloid)
Python_add_library(kolloid_python MODULE WITH_SOABI)
kolloid_add_sources(kolloid_python SOURCES module.cpp gather.cpp process.cpp request.cpp run.cpp
                                           session.cpp
                    LIBRARIES kolloid_launch kolloid pybind11::headers)
set_target_properties(kolloid_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
file(MAKE_DIRECTORY ${package}/bin)
file(GLOB scripts CONFIGURE_DEPENDS kolloid/*.py kolloid/*.pyi kolloid/py.typed)
foreach(script IN LISTS scripts)
  configure_file(${script} ${package}/ COPYONLY)
endforeach()
file(CONFIGURE OUTPUT ${package}/_version.py CONTENT "__version__ = \"${PROJECT_VERSION}\"\n")
list(APPEND scripts ${package}/_version.py)
file(CREATE_LINK ../../../bin/kolloid ${package}/bin/kolloid SYMBOLIC)

if(SKBUILD)
  set(destination kolloid)
else()
  set(version ${Python_VERSION_MAJOR}.${Python_VERSION_MINOR})
  set(destination lib/python${version}/site-packages/kolloid)
endif()
install(FILES ${scripts} DESTINATION ${destination} COMPONENT python)
install(TARGETS kolloid_python DESTINATION ${destination} COMPONENT python)
install(TARGETS kolloid_driver DESTINATION ${destination}/bin COMPONENT python)
