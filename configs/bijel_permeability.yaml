# A bijel as a porous electrode: its blue fluid and its spheres have set solid, and an electrolyte
# flows through the rest. The last row of `permeability` in stats.csv is in square sites.
# First run `kolloid run configs/bijel.yaml --output out/bijel`, as ./quickstart does.
# yaml-language-server: $schema=case.schema.json
name: Permeability of a bijel
domain:
  size: [96, 96, 96]
  geometry:
    file: ../out/bijel/snapshot_00003000.h5
    solid: [blue, particles]
fluid:
  model: single
  collision: trt              # with BGK the result would depend on the viscosity
  pressure_gradient: [-1.0e-6, 0, 0]
run:
  steps: 100000               # at most
  until_steady: {column: permeability, tolerance: 1.0e-4, over: 500}
output:
  directory: out/bijel_permeability
  snapshot_every: 100000      # the first step and the last
