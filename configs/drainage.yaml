# Drainage: red fluid is pumped into a sphere pack that prefers the blue fluid in its pores, and
# fingers through the widest throats. `saturation` in stats.csv is red's share of the fluid.
name: Drainage through a sphere pack

domain:
  size: [80, 48, 48]
  boundaries:
    x:
      low:  {type: velocity, velocity: [0.002, 0, 0], fluid: red}
      high: {type: pressure, density: 1.0}
  geometry:
    file: sphere_pack.tif     # from: python3 make_sphere_pack.py sphere_pack.tif
    solid: [255]
    contact_angle: 135

fluid:
  model: colour_gradient
  collision: trt              # the pores' resistance then does not depend on the viscosity
  viscosity: 0.05
  surface_tension: 0.02       # capillary number 0.005
  initial:
    fill: blue
    shapes:
      - {type: box, fluid: red, min: [0, 0, 0], max: [6, 48, 48]}

run:
  steps: 30000                # red breaks through about halfway

output:
  directory: out/drainage
  snapshot_every: 1000
