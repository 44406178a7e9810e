# A drop armoured with spheres, sheared between sliding walls. It stretches, and its armour
# circulates around it.
name: Armoured drop

domain:
  size: [80, 64, 64]
  boundaries:
    y:
      low:  {type: wall, velocity: [-0.02, 0, 0]}
      high: {type: wall, velocity: [0.02, 0, 0]}

fluid:
  model: colour_gradient
  surface_tension: 0.02       # viscosity * shear rate * radius / this = 0.1
  beta: 0.95                  # a thin interface, which holds small spheres better
  initial:
    fill: blue
    shapes:
      - {type: sphere, fluid: red, centre: [32, 32, 32], radius: 20}

particles:
  - radius: 3.5
    contact_angle: 90
    file: armoured_drop.csv   # 60 centres on a Fibonacci spiral over the drop

interactions:
  contact: {friction: 0.5, rolling_friction: 0.2}

run:
  steps: 4000

output:
  directory: out/armoured_drop
  snapshot_every: 250
