# Neutrally buoyant spheres between sliding walls. The suspension's viscosity, relative to the
# fluid's, is the mean `wall_y_low_force_x` in stats.csv over its value without spheres:
# viscosity * shear rate * area = 1/6 * 0.04/48 * 64 * 48 = 0.4267.
name: Sheared suspension

domain:
  size: [64, 48, 48]
  boundaries:
    y:
      low:  {type: wall, velocity: [-0.02, 0, 0]}
      high: {type: wall, velocity: [0.02, 0, 0]}

fluid:
  model: single

particles:
  - radius: 4.5
    volume_fraction: 0.2

interactions:
  contact: {stiffness: 10, gap: 0.2}   # a short range, so that lubrication acts first

run:
  steps: 6000                 # a strain of 5

output:
  directory: out/sheared_suspension
  snapshot_every: 500
  stats_every: 50
