# The permeability of a scan, in square sites: the last row of `permeability` in stats.csv.
name: Permeability of a sphere pack

domain:
  size: [128, 48, 48]         # of the crop and its reflection
  geometry:
    file: sphere_pack.tif
    solid: {above: 128}
    crop: {min: [8, 0, 0], max: [72, 48, 48]}   # without its open ends
    mirror: [x]               # so that the pores meet across the periodic seam

fluid:
  model: single
  collision: trt              # with BGK the result would depend on the viscosity
  pressure_gradient: [-1.0e-6, 0, 0]

run:
  steps: 100000               # at most
  until_steady: {column: permeability, tolerance: 1.0e-4, over: 500}

output:
  directory: out/permeability
  snapshot_every: 100000      # the first step and the last
