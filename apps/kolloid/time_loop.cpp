#include "time_loop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "kolloid/halo/collective.hpp"
#include "progress.hpp"
#include "stop_poll.hpp"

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

/// Warns of a density far from the fluid's own, and again each time that it is twice as far.
class CompressionWatch {
 public:
  /// A tenth is allowed, more for the odd site that spheres squeeze, and what the tension does in a
  /// drop of radius 2.
  explicit CompressionWatch(const Case& settings) : limit_(settings.particles.empty() ? 0.1 : 0.3) {
    const Fluid& fluid = settings.fluid;
    limit_ +=
        6 * std::sqrt(3 * fluid.temperature / fluid.density.blue);  // the rarest thermal swing
    if (!fluid.two_fluids()) return;
    limit_ += 3 * fluid.surface_tension / std::min(fluid.density.red, fluid.density.blue);
  }

  void look(const Statistics& statistics) {
    if (statistics.max_compression <= limit_) return;
    limit_ = 2 * statistics.max_compression;
    const std::string text = fmt::format(
        "kolloid: warning: at step {} a density is {:.0f} % from its fluid's own, so this is no "
        "longer a liquid; see `max_compression` in stats.csv. Lower the forces, speeds or "
        "pressures "
        "that drive it, and give any inflow a way out.\n",
        statistics.step, 100 * statistics.max_compression);
    std::fputs(text.c_str(), stderr);
  }

 private:
  double limit_;
};

}  // namespace

Outcome time_loop(detail::Engine& engine, detail::Recorder& recorder, const Case& settings,
                  Stopwatch since_launch) {
  const Index& size = settings.domain.size;

  const std::int64_t stats_every = settings.output.stats_every;
  StopPoll poll(settings.run.max_wall_time, since_launch, engine.communicator());
  std::optional<Progress> progress;
  const bool root = detail::rank_in(engine.communicator()) == 0;
  if (root) progress.emplace(engine.current_step(), settings.run.steps);
  CompressionWatch watch(settings);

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
      if (root) watch.look(statistics);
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
