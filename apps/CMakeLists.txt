find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS kolloid/*.cpp)
add_executable(kolloid_driver)
kolloid_add_sources(kolloid_driver SOURCES ${sources} LIBRARIES kolloid CLI11::CLI11)

# The installed driver finds a shared libkolloid beside it, and other libraries where they were.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(kolloid_driver PROPERTIES OUTPUT_NAME kolloid INSTALL_RPATH_USE_LINK_PATH ON)
set_property(TARGET kolloid_driver APPEND PROPERTY INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
install(TARGETS kolloid_driver)

add_subdirectory(example)
