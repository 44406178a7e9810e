#include "kolloid/job/time_loop.hpp"

#include <algorithm>

#include "kolloid/formats/on_root.hpp"
#include "kolloid/job/stop_poll.hpp"
#include "kolloid/job/watches.hpp"

namespace kolloid::detail {
namespace {

/// Takes `wanted` steps and goes on until the device is idle, but stops at a step that has output.
Pace advance(Engine& engine, const Recorder& recorder, std::int64_t wanted) {
  const Stopwatch clock;
  std::int64_t steps = 0;
  do {
    engine.step();
  } while ((++steps < wanted || !engine.is_idle()) && !recorder.is_due(engine.current_step()));
  if (!engine.is_idle()) engine.wait();
  return {steps, clock.seconds()};
}

}  // namespace

Outcome time_loop(Engine& engine, Recorder& recorder, const Case& settings,
                  const JobOptions& options, Stopwatch since_launch,
                  const std::function<void(const std::string&)>& warn) {
  const Index& size = settings.domain.size;
  const std::int64_t stats_every = settings.output.stats_every;
  const std::int64_t first_step = engine.current_step();
  MPI_Comm communicator = engine.communicator();
  StopPoll poll(settings.run.max_wall_time, since_launch, communicator);
  Watches watches(settings);

  Outcome outcome;
  const Stopwatch first_output;
  const std::vector<std::string> losses = recorder.begin();
  on_root(communicator, [&] { std::for_each(losses.begin(), losses.end(), warn); });
  outcome.output_seconds = first_output.seconds();
  // A run with no steps left to take may still owe its checkpoint.
  if (first_step == recorder.last_step()) recorder.record(0, false);

  const Stopwatch since_first_step;
  Pace since_row;
  double slowest_output = 0;
  while (engine.current_step() < recorder.last_step() && outcome.stopped_by.empty()) {
    const Pace recent = advance(engine, recorder, poll.interval());
    outcome.pace += recent;
    since_row += recent;
    const std::int64_t step = engine.current_step();
    std::string reason;
    all_or_none(communicator, [&] { reason = options.stop ? options.stop() : ""; });
    reason = poll.ask(reason, recent.seconds / static_cast<double>(recent.steps), slowest_output);
    std::vector<std::string> warnings;
    if (!reason.empty() || recorder.is_due(step)) {
      const Stopwatch clock;
      warnings = watches.look(recorder.record(since_row.mlups(size), !reason.empty()));
      outcome.output_seconds += clock.seconds();
      slowest_output = std::max(slowest_output, clock.seconds());
    }
    if (stats_every > 0 && step % stats_every == 0) since_row = {};
    const std::int64_t last = recorder.last_step();
    if (step < last) outcome.stopped_by = reason;
    on_root(communicator, [&] {
      for (const std::string& text : warnings) warn(text);
      if (!options.progress) return;
      options.progress({first_step, step, last, outcome.pace.mlups(size),
                        since_first_step.seconds(), !reason.empty() || step == last});
    });
  }
  return outcome;
}

}  // namespace kolloid::detail
