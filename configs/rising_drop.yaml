# A light drop rises under gravity through a closed column, until it meets the lid.
name: Rising drop

domain:
  size: [48, 48, 96]
  boundaries:
    z: {type: wall, contact_angle: 135}

gravity: [0, 0, -1.0e-4]      # Bond number 0.24, so the drop stays round

fluid:
  model: colour_gradient
  collision: trt
  density: {red: 0.5, blue: 1}
  initial:
    fill: blue
    shapes:
      - {type: sphere, fluid: red, centre: [24, 24, 20], radius: 12}

run:
  steps: 16000

output:
  directory: out/rising_drop
  snapshot_every: 800
