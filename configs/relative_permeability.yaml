# A thin red core flows between blue films that wet the walls of a slit. Each fluid's relative
# permeability is its viscosity times its last flux in stats.csv, over the gradient and over the
# slit's permeability of 64^2 / 12. The exact values are 0.3125 for blue and 0.181 for red.
name: Relative permeabilities in a slit

domain:
  size: [4, 64, 4]
  boundaries:
    y: wall

fluid:
  model: colour_gradient
  collision: trt
  viscosity: {red: 0.02, blue: 0.2}
  pressure_gradient: [-1.0e-6, 0, 0]
  initial:
    fill: blue
    shapes:
      - {type: box, fluid: red, min: [0, 16, 0], max: [4, 48, 4]}

run:
  steps: 1000000              # at most
  until_steady: {column: [flux_red_x, flux_blue_x], tolerance: 1.0e-4, over: 2000}

output:
  directory: out/relative_permeability
  snapshot_every: 1000000     # the first step and the last
