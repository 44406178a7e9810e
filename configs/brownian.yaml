# Brownian spheres of 100 nm in water, in SI units. `kolloid analyse` gives their mean square
# displacement and g(r) from the frames between the snapshots. A lone sphere would diffuse at
# kT / (6 pi mu a); the crowd and the periodic images slow these.
# yaml-language-server: $schema=case.schema.json
name: Brownian suspension

units: {spacing: 12.5 nm, time_step: 25 ps, density: 1000 kg/m^3}

domain:
  size: [48, 48, 48]

fluid:
  model: single
  collision: trt
  viscosity: 1 mPa s
  temperature: 300 K          # 8.5e-6 in lattice units

particles:
  - radius: 50 nm
    volume_fraction: 0.2

interactions:
  contact: {stiffness: 1, gap: 0.1}
  lubrication: {tangential: true}

run:
  steps: 20000

output:
  snapshot_every: 10000
  particles_every: 100
  fields: [velocity, solid]
  stats_every: 500
