kolloid_require(CLI11 libcli11-dev)

# How a process starts MPI and shows its progress, which the Python package shares.
add_library(kolloid_launch STATIC)
set_target_properties(kolloid_launch PROPERTIES POSITION_INDEPENDENT_CODE ON)
kolloid_add_sources(kolloid_launch SOURCES kolloid/mpi_session.cpp kolloid/progress.cpp
                    LIBRARIES kolloid)

file(GLOB sources CONFIGURE_DEPENDS kolloid/*.cpp)
list(FILTER sources EXCLUDE REGEX "(mpi_session|progress)\\.cpp$")
add_executable(kolloid_driver)
kolloid_add_sources(kolloid_driver SOURCES ${sources} LIBRARIES kolloid_launch kolloid CLI11::CLI11)

# The installed driver finds its shared libraries where the build found them.
set_target_properties(kolloid_driver PROPERTIES OUTPUT_NAME kolloid INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS kolloid_driver)

add_subdirectory(example)
if(KOLLOID_BUILD_PYTHON)
  add_subdirectory(python)
endif()
