# Magnetic spheres rest on a floor. A field that turns about y spins them, so they roll along x.
name: Magnetic rollers

domain:
  size: [64, 48, 32]
  boundaries:
    z: wall

gravity: [0, 0, -5.0e-4]

fluid:
  model: single

particles:
  - radius: 5
    density: 2
    dipole: [2, 0, 0]
    list: [[10, 12, 5.3], [26, 34, 5.3], [44, 18, 5.3]]

interactions:
  contact: {stiffness: 10, gap: 0.2}
  lubrication: {tangential: true}     # the grip on the floor

schedules:                            # two waves, a quarter turn apart
  - {key: magnetic_field, amplitude: [1, 0, 0], period: 4000, phase: 90}
  - {key: magnetic_field, amplitude: [0, 0, -1], period: 4000}

run:
  steps: 12000

output:
  directory: out/rollers
  snapshot_every: 400
