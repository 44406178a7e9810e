# A T-junction. Red fluid with spheres in it comes down a side channel, and the blue stream cuts it
# into plugs. After `kolloid analyse`, drop_list.csv has their volumes.
# yaml-language-server: $schema=case.schema.json
name: T-junction with particles
domain:
  size: [200, 56, 16]
  boundaries:
    x:
      low: {type: velocity, velocity: [0.004, 0, 0], fluid: blue}
      high: pressure
    y:
      low: {type: wall, contact_angle: 170}
      high: {type: velocity, velocity: [0, -0.002, 0], fluid: red}
    z: {type: wall, contact_angle: 170}
  geometry:
    fill: solid
    shapes:
      - {type: box, min: [0, 0, 0], max: [200, 24, 16], fill: open}
      - {type: box, min: [24, 0, 0], max: [48, 56, 16], fill: open}
    contact_angle: 170        # through the red fluid, which should not wet the chip
fluid:
  model: colour_gradient
  surface_tension: 0.1
  beta: 0.95
  initial:
    shapes:
      - {type: box, fluid: red, min: [20, 28, 0], max: [52, 56, 16]}
particles:
  - radius: 3.5
    contact_angle: 80
    feed: {face: y.high, volume_fraction: 0.1}
run:
  steps: 40000
output:
  directory: out/t_junction
  snapshot_every: 2000
