# Spheres that attract each other gather into strands, which span the box. No thermal noise moves
# them, so the attraction has to reach their neighbours from the start.
name: Gel of attractive spheres

domain:
  size: [72, 72, 72]

fluid:
  model: single

particles:
  - {radius: 3.5, density: 1.5, volume_fraction: 0.2}

interactions:
  contact: {stiffness: 10, gap: 0.4}
  lubrication: {tangential: true}     # resists sliding, which would let strands collapse sooner
  pairs:
    - {groups: [0, 0], potential: yukawa, strength: -1, length: 1, range: 5}   # below 0 it attracts

run:
  steps: 4000

output:
  directory: out/gel
  snapshot_every: 250
