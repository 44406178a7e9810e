#include <fmt/format.h>

#include <cstdio>
#include <optional>

#include "commands.hpp"
#include "failure.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/job/case_source.hpp"
#include "kolloid/job/stopwatch.hpp"
#include "kolloid/kolloid.hpp"
#include "mpi_session.hpp"
#include "progress.hpp"
#include "signals.hpp"

namespace kolloid::driver {
namespace {

using namespace detail;

void refuse_empty_names(const RunOptions& options) {
  if (options.output == "") throw InputError("--output is empty. Name a folder.");
  if (options.from == "") throw InputError("--from is empty. Name a folder or a checkpoint.");
}

JobOptions job_options(const RunOptions& options, Progress& progress) {
  using Start = JobOptions::Start;
  JobOptions job;
  job.start = options.restart     ? Start::restart
              : options.overwrite ? Start::overwrite
              : options.resume    ? Start::resume
                                  : Start::fresh;
  job.case_file = options.source.file;
  job.from = options.from.value_or("");
  job.log = say;
  job.warn = [&progress](const std::string& text) {
    progress.end_line();
    std::fprintf(stderr, "kolloid: warning: %s\n", text.c_str());
  };
  job.progress = [&progress](const JobProgress& now) { progress.update(now); };
  job.stop = received_signal;
  return job;
}

}  // namespace

int run_command(const RunOptions& options) {
  const Stopwatch since_launch;
  catch_signals();
  const MpiSession mpi;
  const Communicator failures = Communicator::duplicate(MPI_COMM_WORLD);
  Progress progress(say, on_terminal());
  // These outlive an exception, since taking them down may need the other ranks, which only
  // report_once() can tell are there.
  std::optional<Runtime> runtime;
  std::optional<Job> job;
  std::optional<CaseSource> source;
  try {
    try {
      JobOptions wishes = job_options(options, progress);
      Case settings;
      all_or_none(MPI_COMM_WORLD, [&] {
        refuse_empty_names(options);
        source.emplace(options.source.file, options.source.overrides).set_output(options.output);
        settings = source->read(wishes);
      });
      runtime.emplace();
      wishes.seconds_spent = since_launch.seconds();
      job.emplace(std::move(settings), MPI_COMM_WORLD, std::move(wishes)).run();
    } catch (const InputError& error) {
      throw InputError(source ? source->locate(error) : error.what());
    }
    return exit_done;
  } catch (...) {
    progress.end_line();
    Failure failure = current_failure();
    const auto saved = job ? job->checkpoint_step() : std::nullopt;
    if (saved && failure.status == exit_failed)
      failure.message += fmt::format("\nThe checkpoint of step {} is intact.", *saved);
    return report_once(failure, failures.get());
  }
}

}  // namespace kolloid::driver
