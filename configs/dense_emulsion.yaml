# A dense emulsion in steady shear. Films keep its 34 drops apart. With half of each film counted as
# drop they fill 0.83 of the box, so they are jammed, and the stress hardly falls with the rate.
# yaml-language-server: $schema=case.schema.json
name: Dense emulsion in shear
domain:
  size: [76, 76, 76]
  boundaries:
    y: {type: lees_edwards, velocity: [0.0076, 0, 0]}   # a shear rate of 1e-4
fluid:
  model: colour_gradient
  surface_tension: 0.1
  beta: 0.95                  # a thin interface, which leaks less through the films
  disjoining: {drops: red, pressure: 0.25, range: 8}
  initial:
    shapes:
      - {type: drops, fluid: red, volume_fraction: 0.45, radius: 11, spread: 0.1}
run:
  steps: 50000
output:
  directory: out/dense_emulsion
  snapshot_every: 5000
  stress: true
