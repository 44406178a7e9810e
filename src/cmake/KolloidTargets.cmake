# How the project's own sources are compiled.

include(KolloidIncludes)

# Fused multiply-adds are written out, so that a site has the same bits in a vector and alone.
set(kolloid_options -ffp-contract=off -fno-math-errno -fno-semantic-interposition
                    -Wall -Wextra -Wshadow)
if(KOLLOID_WARNINGS_AS_ERRORS)
  list(APPEND kolloid_options -Werror)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # This guess comes and goes with inlining, and so with the CPU that the build is tuned for.
    list(APPEND kolloid_options -Wno-error=maybe-uninitialized)
  endif()
endif()

# The kernels take their SIMD width from these, so all that includes them has to agree.
set(kolloid_kernel_options "")
if(KOLLOID_NATIVE)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND kolloid_kernel_options -march=native)
  else()
    list(APPEND kolloid_kernel_options -mcpu=native)
  endif()
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Compilers stop at 256 bits unless told. Without AVX-512 this changes nothing.
  list(APPEND kolloid_kernel_options -mprefer-vector-width=512)
endif()
set(kolloid_uses_nvcc FALSE)
if("CUDA" IN_LIST Kokkos_DEVICES AND Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
  set(kolloid_uses_nvcc TRUE)
  # nvcc's own -ffp-contract=off, and std::array in kernels.
  list(APPEND kolloid_kernel_options --fmad=false --expt-relaxed-constexpr)
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # These move sums away from their terms, which then have to wait on the stack.
  list(APPEND kolloid_kernel_options -fno-tree-sink -fno-tree-ter)
endif()

if(KOLLOID_CHECK_BOUNDS)
  if(Kokkos_DEVICES MATCHES "CUDA|HIP")
    message(FATAL_ERROR "KOLLOID_CHECK_BOUNDS needs a Kokkos for CPUs. On a GPU, turn it off and "
                        "run the driver under the GPU's own checker, such as compute-sanitizer.")
  endif()
  # Kokkos checks the indices of its views, and the sanitizer the kernels' raw pointers.
  list(APPEND kolloid_kernel_options -DKOKKOS_ENABLE_DEBUG_BOUNDS_CHECK= -fsanitize=address -O1 -g1)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    list(APPEND kolloid_kernel_options -Wno-maybe-uninitialized)  # the sanitizer misleads it
  endif()
endif()

function(kolloid_configure_target target)
  target_compile_features(${target} PRIVATE cxx_std_17)
  target_compile_options(${target} PRIVATE ${kolloid_options})
  target_include_directories(${target} PRIVATE ${Kolloid_SOURCE_DIR}/src
                                               ${Kolloid_BINARY_DIR}/generated)
  target_link_libraries(${target} PRIVATE ${kolloid_host_libraries})
endfunction()

# kolloid_add_sources(<target> SOURCES <file>... [LIBRARIES <target>...] [OPTIONS <flag>...])
#
# The sources that reach a Kokkos header go into <target>_kernels, with Kokkos's flags and
# compiler. The others are compiled alike for every back end, and never wait for nvcc.
function(kolloid_add_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;OPTIONS")
  set(kernel_sources "")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source)
    kolloid_follow_includes("${source}" reached needs_kokkos)
    if(needs_kokkos)
      list(APPEND kernel_sources "${source}")
    else()
      target_sources(${target} PRIVATE "${source}")
      # An edit to any of these may bring Kokkos in.
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${reached})
    endif()
  endforeach()

  set(parts ${target})
  if(kernel_sources)
    add_library(${target}_kernels OBJECT ${kernel_sources})
    target_compile_options(${target}_kernels PRIVATE ${kolloid_kernel_options})
    target_link_libraries(${target}_kernels PRIVATE Kokkos::kokkos Kokkos::kokkoskernels)
    get_target_property(pic ${target} POSITION_INDEPENDENT_CODE)
    set_target_properties(${target}_kernels PROPERTIES POSITION_INDEPENDENT_CODE ${pic})
    if(kolloid_uses_nvcc)
      # Kokkos's launcher does not see the compiler behind another launcher, such as ccache.
      set_target_properties(${target}_kernels PROPERTIES CXX_COMPILER_LAUNCHER "")
    endif()
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}_kernels>)
    list(APPEND parts ${target}_kernels)
  endif()
  foreach(part IN LISTS parts)
    kolloid_configure_target(${part})
    target_compile_options(${part} PRIVATE ${arg_OPTIONS})
    target_link_libraries(${part} PRIVATE ${arg_LIBRARIES})
  endforeach()
endfunction()
