# A Pickering emulsion. The scarcer red fluid gathers into drops, which merge until spheres cover
# them. The spheres slightly prefer blue, so they sit on the outside of the drops.
name: Pickering emulsion

domain:
  size: [80, 80, 80]

fluid:
  model: colour_gradient
  surface_tension: 0.2
  beta: 0.95                  # a thin interface, which holds small spheres better
  initial:
    fill: random
    red_fraction: 0.15

particles:
  - radius: 4.5
    volume_fraction: 0.2
    contact_angle: 95         # through the red fluid: above 90 a surface prefers blue

interactions:
  contact: {stiffness: 4, gap: 0.4, friction: 0.5, rolling_friction: 0.2}

run:
  steps: 4000

output:
  directory: out/pickering_emulsion
  snapshot_every: 500
