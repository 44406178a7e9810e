// turns CASE.yaml [KEY.PATH=VALUE]...: for each number of seconds that it reads, takes steps for
// about that long and prints their MLUPS. It uses only the public interface, so that it builds
// against an earlier release too, and table.py can have the two take turns.

#include <chrono>
#include <cmath>
#include <cstdlib>
#include <exception>
#include <iostream>

#include "kolloid/kolloid.hpp"

namespace {

double seconds_for(kolloid::Simulation& simulation, int steps) {
  const auto start = std::chrono::steady_clock::now();
  simulation.step(steps);
  // Reading a site waits for a GPU.
  const kolloid::Index first = simulation.local_box().low;
  (void)simulation.fields({first, {first[0] + 1, first[1] + 1, first[2] + 1}});
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void take_turns(const kolloid::Case& settings) {
  const auto sites = static_cast<double>(kolloid::Box{{}, settings.domain.size}.volume());
  kolloid::Simulation simulation(settings, MPI_COMM_WORLD);
  seconds_for(simulation, 6);
  // Odd and even steps of in-place streaming differ, so a turn is made of pairs.
  const double pair = seconds_for(simulation, 2);
  for (double seconds = 0; std::cin >> seconds;) {
    const int steps = 2 * static_cast<int>(std::ceil(seconds / pair));
    std::cout << sites * steps / seconds_for(simulation, steps) / 1e6 << std::endl;
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: turns CASE.yaml [KEY.PATH=VALUE]...\n";
    return EXIT_FAILURE;
  }
  try {
    const kolloid::Runtime runtime;
    take_turns(kolloid::read_case(argv[1], {argv + 2, argv + argc}));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
