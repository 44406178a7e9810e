find_package(benchmark 1.7 REQUIRED)
find_package(CLI11 REQUIRED)

add_executable(kolloid_benchmarks)
kolloid_add_sources(kolloid_benchmarks SOURCES main.cpp
                    LIBRARIES kolloid benchmark::benchmark CLI11::CLI11)

add_executable(kolloid_turns)
kolloid_add_sources(kolloid_turns SOURCES turns.cpp LIBRARIES kolloid)
