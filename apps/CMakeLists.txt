find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS kolloid/*.cpp)
add_executable(kolloid_driver)
kolloid_add_sources(kolloid_driver SOURCES ${sources} LIBRARIES kolloid CLI11::CLI11)

# The installed driver finds its shared libraries where the build found them.
set_target_properties(kolloid_driver PROPERTIES OUTPUT_NAME kolloid INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS kolloid_driver)

add_subdirectory(example)
