# A hemisphere of red fluid spreads on a wall until it meets it at the wall's contact angle.
name: Drop on a wall

domain:
  size: [64, 64, 32]
  boundaries:
    z:
      low:  {type: wall, contact_angle: 60}   # through the red fluid; at 120 the drop beads up
      high: {type: wall}

fluid:
  model: colour_gradient
  surface_tension: 0.1
  initial:
    fill: blue
    shapes:
      - {type: sphere, fluid: red, centre: [32, 32, 0], radius: 16}

run:
  steps: 3000

output:
  directory: out/drop_on_wall
  snapshot_every: 250
