// The command line. Only `run` and `selftest` start MPI and Kokkos.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <limits>
#include <optional>
#include <string>

#include "commands.hpp"
#include "failure.hpp"
#include "idle_threads.hpp"
#include "mpi_session.hpp"

namespace {

using namespace kolloid::driver;

void add_case_options(CLI::App& command, CaseArguments& source) {
  command.add_option("case", source.file, "The case")->required()->type_name("CASE.yaml");
  command.add_option("--set", source.overrides, "Replace a value of the case; may be repeated")
      ->type_name("KEY.PATH=VALUE")
      ->allow_extra_args(false);
}

CLI::App* add_selftest(CLI::App& app, SelfTestOptions& options) {
  CLI::App* command = app.add_subcommand(
      "selftest", "Check this build on this machine and measure its speed, also under mpirun");
  command->add_option("parts", options.parts, "Run just these parts")
      ->check(CLI::IsMember({"exact", "plain", "conservation", "ranks", "checkpoint", "speed"}));
  command->add_option("--size", options.size, "The side of the cube in which speeds are measured")
      ->type_name("N")
      ->check(CLI::Range(24, 1 << 14));
  command
      ->add_option("--directory", options.directory,
                   "Where the checkpoint is written and removed, in place of the working directory")
      ->type_name("DIR");
  return command;
}

int dispatch(int argc, char** argv) {
  const CLI::Range positive(1, std::numeric_limits<int>::max(), "");
  CLI::App app("Kolloid simulates colloids in two immiscible fluids by lattice Boltzmann.",
               "kolloid");
  app.footer(
      "Exit status: 0 done, or stopped with a checkpoint; 2 bad input; 3 unstable; 1 anything "
      "else.");
  app.set_version_flag("--version", version_text,
                       "Print the versions of Kolloid and its libraries");
  app.require_subcommand(0, 1);

  RunOptions options;
  CLI::App* run = app.add_subcommand("run", "Run a case, on several ranks if under mpirun");
  add_case_options(*run, options.source);
  run->add_option("--output", options.output,
                  "The folder for results, in place of output.directory")
      ->type_name("DIR");
  CLI::Option* restart =
      run->add_flag("--restart", options.restart, "Go on from the checkpoint up to run.steps");
  CLI::Option* overwrite =
      run->add_flag("--overwrite", options.overwrite, "Replace the results of an earlier run")
          ->excludes(restart);
  run->add_flag("--resume", options.resume,
                "Restart if there is a checkpoint, or else start; keeps a finished run")
      ->excludes(restart, overwrite);
  run->add_option(
         "--from", options.from,
         "Go on in a new folder from the whole state of another run; the physics may change")
      ->type_name("FOLDER|CHECKPOINT")
      ->excludes(restart);

  std::optional<int> ranks;
  CLI::App* check =
      app.add_subcommand("check", "Validate a case; print its values, memory and warnings");
  add_case_options(*check, options.source);
  check->add_option("--ranks", ranks, "Plan for this many MPI ranks")
      ->type_name("N")
      ->check(positive);

  std::string path;
  int size = 0;
  CLI::App* convert = app.add_subcommand("convert", "Print an LBcuda input as a YAML case");
  convert->add_option("input", path, "LBcuda's input")->required()->type_name("INPUT.dat");
  convert->add_option("--size", size, "The side of the cubic box, in sites")
      ->required()
      ->type_name("N")
      ->check(positive);

  CLI::App* analyse = app.add_subcommand(
      "analyse", "Measure the structure and rheology of a run, and write a report");
  analyse->alias("analyze");
  analyse->add_option("directory", path, "The run's output folder")->required()->type_name("DIR");

  CLI::App* schema = app.add_subcommand("schema", "Print a JSON Schema of the case, for editors");

  SelfTestOptions selftest_options;
  CLI::App* selftest = add_selftest(app, selftest_options);

  try {
    app.parse(argc, argv);
    if (app.get_subcommands().empty()) {
      throw CLI::RequiredError("A command (run, check, convert, analyse, schema or selftest)");
    }
  } catch (const CLI::ParseError& error) {
    // Rank 0 speaks for all. Another rank's failure would make mpirun end it before it had.
    if (const std::string rank = launcher_rank(); !rank.empty() && rank != "0") return exit_done;
    if (error.get_exit_code() == 0) return app.exit(error);
    const auto chosen = app.get_subcommands();
    return report(
        {exit_bad_input, fmt::format("{}. See `kolloid {}--help`.", error.what(),
                                     chosen.empty() ? "" : chosen.front()->get_name() + " ")});
  }

  if (run->parsed() || selftest->parsed()) {
    let_idle_threads_sleep(argv);
    return run->parsed() ? run_command(options) : selftest_command(selftest_options);
  }
  if (check->parsed()) check_command(options.source, ranks);
  if (convert->parsed()) convert_command(path, size);
  if (analyse->parsed()) analyse_command(path);
  if (schema->parsed()) schema_command();
  return exit_done;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return dispatch(argc, argv);
  } catch (...) {
    return report(current_failure());
  }
}
