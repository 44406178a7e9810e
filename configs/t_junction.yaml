# A T-junction. Red fluid with spheres in it comes down a side channel, and the blue stream cuts it
# into plugs. After `kolloid analyse`, drop_list.csv has their volumes.
# yaml-language-server: $schema=case.schema.json
name: T-junction with particles
domain:
  size: [176, 46, 18]
  boundaries:
    x:
      low: {type: velocity, velocity: [0.005, 0, 0], fluid: blue}
      high: pressure
    y:
      low: wall
      high: {type: velocity, velocity: [0, -0.005, 0], fluid: red}   # half the blue flow rate
  geometry:
    fill: solid
    shapes:
      - {type: box, min: [0, 1, 1], max: [176, 25, 17], fill: open}   # 24 wide and 16 deep
      - {type: box, min: [20, 1, 1], max: [32, 46, 17], fill: open}
    contact_angle: 160        # through the red fluid, which must not cling; `check` notes that it is rough
fluid:
  model: colour_gradient
  collision: trt
  viscosity: 0.04
  surface_tension: 0.07       # viscosity * speed / this = 0.003, so the plugs are squeezed off
  beta: 0.95
  initial:
    shapes:
      - {type: box, fluid: red, min: [16, 25, 0], max: [36, 46, 18]}
particles:
  - radius: 3.5
    contact_angle: 80
    feed: {face: y.high, volume_fraction: 0.1}
run:
  steps: 40000
output:
  directory: out/t_junction
  snapshot_every: 2000
