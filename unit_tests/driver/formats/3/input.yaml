# The case of the files beside this one.
domain:
  size: [15, 7, 6]
fluid:
  model: colour_gradient
  surface_tension: 0.02
  initial: {fill: random, velocity: [0.01, -0.02, 0.03]}
particles:
  - radius: 2
    density: 3
    contact_angle: 70
    list:
      - {position: [7.3, 0.2, 3.1], velocity: [0.04, -0.03, 0], angular_velocity: [0, 0, 0.01]}
      - {position: [11.7, 0.9, 3.3], velocity: [-0.01, 0.01, 0.02]}
interactions:
  contact: {friction: 0.5, rolling_friction: 0.2}
run:
  steps: 7
output: {snapshot_every: 7, stats_every: 7, checkpoint_every: 7}
