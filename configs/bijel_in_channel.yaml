# A bijel forms while a pressure gradient pushes it along a channel between two walls. The shear strips
# spheres off it: watch `particles_on_interface` in stats.csv.
name: Bijel in a channel

domain:
  size: [96, 48, 96]
  boundaries:
    y:
      low:  {type: wall, contact_angle: 90}
      high: {type: wall, contact_angle: 90}

fluid:
  model: colour_gradient
  surface_tension: 0.1
  beta: 0.95                  # a thin interface, which holds small spheres better
  pressure_gradient: [-1.5e-5, 0, 0]   # one fluid alone would peak at a speed of 0.026
  initial:
    fill: random

particles:
  - radius: 4.5
    volume_fraction: 0.25
    contact_angle: 90

interactions:
  contact: {stiffness: 2, gap: 0.4, friction: 0.5, rolling_friction: 0.2}

run:
  steps: 4000

output:
  directory: out/bijel_in_channel
  snapshot_every: 500
