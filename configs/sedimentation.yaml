# Heavy spheres of two sizes settle through one fluid into a bed on the floor.
name: Sedimentation

domain:
  size: [48, 48, 96]
  boundaries:
    z: wall

fluid:
  model: single
  viscosity: 0.1

gravity: [0, 0, -0.001]

particles:
  - {radius: 3.5, density: 2, volume_fraction: 0.05}
  - {radius: 5, density: 2, volume_fraction: 0.05}

interactions:
  contact: {stiffness: 10, gap: 0.5}   # below the lubrication cutoff, so that both act

run:
  steps: 8000

output:
  directory: out/sedimentation
  snapshot_every: 400
