# Written by kolloid run, with every default filled in.
name: "A folder to keep"
domain:
  size: [15, 8, 9]
  boundaries:
    x: periodic
    y: periodic
    z:
      low:
        type: wall
        velocity: [0.0, 0.0, 0.0]
        contact_angle: 60.0
      high:
        type: wall
        velocity: [0.01, 0.0, 0.0]
        contact_angle: 90.0
precision: single
seed: 1
fluid:
  model: colour_gradient
  collision: bgk
  viscosity:
    red: 0.1
    blue: 0.16666666666666666
  density: 1.0
  surface_tension: 0.02
  beta: 0.7
  body_force: [0.0, 0.0, 0.0]
  initial:
    fill: mixed
    red_fraction: 0.5
    noise: 0.01
    velocity: [0.0, 0.0, 0.0]
    shapes:
      - type: cylinder
        fluid: red
        centre: [3.0, 3.0, 3.0]
        radius: 2.0
        axis: y
particles:
  - radius: 2.0
    density: 1.0
    janus:
      cap_angle: 90.0
      cap: 45.0
      rest: 135.0
    motion: free
    rotation: true
    velocity: [0.0, 0.0, 0.0]
    angular_velocity: [0.0, 0.0, 0.0]
    force: [0.0, 0.0, 0.0]
    torque: [0.0, 0.0, 0.0]
    list:
      - {position: [7.3, 0.2, 4.1], velocity: [0.04, -0.03, 0.0], orientation: [1.0, 0.0, 0.0, 0.0], image: [1, 0, 0]}
  - radius: 1.5
    mass: 30.0
    contact_angle: 70.0
    motion: free
    rotation: true
    velocity: [0.0, 0.0, 0.0]
    angular_velocity: [0.0, 0.0, 0.0]
    force: [0.0, 0.0, 0.0]
    torque: [0.0, 0.0, 0.0]
    count: 1
interactions:
  contact:
    stiffness: 1.0
    gap: 1.0
  lubrication: false
run:
  steps: 8
output:
  directory: "out"
  snapshot_every: 8
  stats_every: 4
  checkpoint_every: 8
