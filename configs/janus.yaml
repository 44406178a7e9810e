# Janus spheres on a flat interface. Each starts tilted, and turns until its red-loving cap faces
# the red fluid below: see `orientation` in the snapshots.
name: Janus spheres

domain:
  size: [48, 48, 32]
  boundaries:
    z: wall

fluid:
  model: colour_gradient
  surface_tension: 0.1
  initial:
    fill: blue
    shapes:
      - {type: box, fluid: red, min: [0, 0, 0], max: [48, 48, 16]}

particles:
  - radius: 6
    janus: {cap_angle: 90, cap: 45, rest: 135}   # the cap is the half around the body's x axis
    list:                                        # quaternions are scalar first
      - {position: [12, 24, 16], orientation: [1, 0, 0, 0]}        # cap toward +x
      - {position: [36, 24, 16], orientation: [0, 0, 0, 1]}        # toward -x
      - {position: [12,  0, 16], orientation: [0.96, 0, 0.28, 0]}  # a little down
      - {position: [36,  0, 16], orientation: [0.8, 0, -0.6, 0]}   # nearly up

run:
  steps: 2000

output:
  directory: out/janus
  snapshot_every: 100
