# A Pickering emulsion. The scarcer red fluid gathers into drops, which merge until spheres cover
# them. The spheres prefer blue, which bends the interface around red.
name: Pickering emulsion

domain:
  size: [80, 80, 80]

fluid:
  model: colour_gradient
  surface_tension: 0.1
  initial:
    fill: random
    red_fraction: 0.25

particles:
  - radius: 4
    volume_fraction: 0.15
    contact_angle: 110        # through the red fluid: above 90 a surface prefers blue

run:
  steps: 4000

output:
  directory: out/pickering_emulsion
  snapshot_every: 500
