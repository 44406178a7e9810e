# The bijel of rods, while a magnetic field holds the rods along z. The interface follows them, so
# the domains grow longer along z than across it.
# yaml-language-server: $schema=case.schema.json
name: Bijel of rods in a field

domain:
  size: [96, 96, 96]

fluid:
  model: colour_gradient
  surface_tension: 0.2
  beta: 0.95
  initial: {fill: random}

particles:
  - semi_axes: [7.144, 3.572, 3.572]
    volume_fraction: 0.32
    dipole: [1, 0, 0]         # along the rod

interactions:
  contact: {stiffness: 4, gap: 0.4, friction: 0.5, rolling_friction: 0.2}

# At dipole x field = 11, a rod would stand up in a flat interface. The ramp keeps the turning slow.
schedules:
  - {key: magnetic_field, steps: [0, 300], values: [[0, 0, 0], [0, 0, 8]]}

run:
  steps: 3000

output:
  snapshot_every: 250
  stats_every: 50
