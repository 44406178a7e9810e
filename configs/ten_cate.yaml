# The settling sphere of ten Cate et al. (2002), in SI: a sphere of 15 mm falls through silicone oil
# in a closed box, and in the experiment reaches 0.122 m/s. `kolloid check` shows each value in
# lattice units too. The output is in lattice units: multiply speeds by spacing / time_step.
name: Settling sphere of ten Cate et al.

units:
  spacing: 1.25 mm            # 12 sites across the sphere
  time_step: 0.3 ms           # keeps the speed near 0.03 sites a step
  density: 960 kg/m^3

domain:
  size: [100 mm, 100 mm, 160 mm]
  boundaries: {x: wall, y: wall, z: wall}

fluid:
  model: single
  collision: trt
  density: 960 kg/m^3
  viscosity: 58 mPa s

particles:
  - radius: 7.5 mm
    density: 1120 kg/m^3
    force: [0, 0, -2.774 mN]  # weight less buoyancy: (1120 - 960) kg/m^3 * volume * 9.81 m/s^2
    list:
      - {position: [50 mm, 50 mm, 127.5 mm]}

run:
  steps: 4000                 # 1.2 s, nearly to the floor

output:
  directory: out/ten_cate
  snapshot_every: 200
