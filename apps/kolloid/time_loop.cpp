#include "time_loop.hpp"

#include <algorithm>

#include "kolloid/halo/collective.hpp"
#include "progress.hpp"
#include "stop_poll.hpp"
#include "watches.hpp"

namespace kolloid::driver {
namespace {

/// Takes `wanted` steps and goes on until the device is idle, but stops at a step that has output.
Pace advance(detail::Engine& engine, const detail::Recorder& recorder, std::int64_t wanted) {
  const Stopwatch clock;
  std::int64_t steps = 0;
  do {
    engine.step();
  } while ((++steps < wanted || !engine.is_idle()) && !recorder.is_due(engine.current_step()));
  if (!engine.is_idle()) engine.wait();
  return {steps, clock.seconds()};
}

}  // namespace

Outcome time_loop(detail::Engine& engine, detail::Recorder& recorder, const Case& settings,
                  Stopwatch since_launch) {
  const Index& size = settings.domain.size;

  const std::int64_t stats_every = settings.output.stats_every;
  StopPoll poll(settings.run.max_wall_time, since_launch, engine.communicator());
  std::optional<Progress> progress;
  const bool root = detail::rank_in(engine.communicator()) == 0;
  if (root) progress.emplace(engine.current_step(), settings.run.steps);
  CompressionWatch compression(settings);
  OverlapWatch overlap(settings);

  Outcome outcome;
  Pace since_row;
  double slowest_output = 0;
  // A run with no steps left to take may still owe its checkpoint.
  if (engine.current_step() == recorder.last_step()) recorder.record(engine, 0, false);
  while (engine.current_step() < recorder.last_step() && !outcome.stopped_by) {
    const Pace recent = advance(engine, recorder, poll.interval());
    for (Pace* sum : {&outcome.pace, &since_row}) {
      sum->steps += recent.steps;
      sum->seconds += recent.seconds;
    }
    const std::int64_t step = engine.current_step();
    const auto reason =
        poll.ask(recent.seconds / static_cast<double>(recent.steps), slowest_output);
    if (reason || recorder.is_due(step)) {
      const Stopwatch clock;
      const Statistics statistics =
          recorder.record(engine, since_row.mlups(size), reason.has_value());
      if (root) compression.look(statistics);
      if (root) overlap.look(statistics);
      outcome.output_seconds += clock.seconds();
      slowest_output = std::max(slowest_output, clock.seconds());
    }
    if (stats_every > 0 && step % stats_every == 0) since_row = {};
    const std::int64_t last = recorder.last_step();
    if (step < last) outcome.stopped_by = reason;
    if (progress) progress->update(step, outcome.pace.mlups(size), reason || step == last);
  }
  return outcome;
}

}  // namespace kolloid::driver
