# The bijel of bijel.yaml, with rods of the same volume in place of its spheres. A rod lies flat on
# the interface and covers a quarter more of it, so the domains jam while they are finer. As the
# layer is squeezed, some rods tip up, and much of that gain goes.
# yaml-language-server: $schema=case.schema.json
name: Bijel of rods

domain:
  size: [96, 96, 96]

fluid:
  model: colour_gradient
  surface_tension: 0.2
  beta: 0.95
  initial: {fill: random}

particles:
  - semi_axes: [7.144, 3.572, 3.572]   # along the body's x, y and z
    volume_fraction: 0.32

interactions:
  contact: {stiffness: 4, gap: 0.4, friction: 0.5, rolling_friction: 0.2}

run:
  steps: 3000

output:
  snapshot_every: 250
  stats_every: 50
