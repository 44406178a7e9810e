# An emulsion that breaks on demand, as one of pH-responsive particles does. It forms as in
# pickering_emulsion.yaml. Then the spheres turn to the blue fluid and leave the drops, which merge:
# see `particles_on_interface` and `domain_size` in stats.csv.
# yaml-language-server: $schema=case.schema.json
name: Breaking emulsion

domain:
  size: [64, 64, 64]

fluid:
  model: colour_gradient
  surface_tension: 0.2
  beta: 0.95
  initial: {fill: random, red_fraction: 0.15}

particles:
  - {radius: 4.5, volume_fraction: 0.2}

interactions:
  contact: {stiffness: 4, gap: 0.4, friction: 0.5, rolling_friction: 0.2}

schedules:
  - {key: particles.0.contact_angle, steps: [3000, 3500], values: [95, 170]}

run:
  steps: 7000

output:
  directory: out/breaking_emulsion
  snapshot_every: 1000
