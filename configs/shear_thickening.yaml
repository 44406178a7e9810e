# A dense suspension that thickens as it is sheared faster. A short repulsion keeps its spheres
# apart at the low rate. The high rate presses them into contact, where they have friction.
# The relative viscosity is 6 x `shear_stress` / `shear_rate` in stats.csv: take its mean at each
# rate. The box holds only 72 spheres, so take a larger one for figures to publish.
# yaml-language-server: $schema=case.schema.json
name: Shear thickening

domain:
  size: [40, 40, 40]
  boundaries:
    y: lees_edwards           # the periodic image above slides along x

fluid:
  model: single
  storage: populations        # faster in so small a box, where the planes are much of the work

particles:                    # two sizes, since one alone would order into layers
  - {radius: 4.2, volume_fraction: 0.25}
  - {radius: 5.8, volume_fraction: 0.25}

interactions:
  contact: {stiffness: 80, gap: 0.15, friction: 1}
  pairs:                      # each repels with a force of 0.12 at the contact's gap
    - {groups: [0, 0], potential: yukawa, strength: 0.12, length: 0.05, range: 0.6}
    - {groups: [0, 1], potential: yukawa, strength: 0.12, length: 0.05, range: 0.6}
    - {groups: [1, 1], potential: yukawa, strength: 0.12, length: 0.05, range: 0.6}

schedules:                    # the shear rate is this speed over 40
  - key: domain.boundaries.y.velocity
    steps: [0, 16000, 16001, 25000, 25001]
    values: [[0.004, 0, 0], [0.004, 0, 0], [0.01, 0, 0], [0.01, 0, 0], [0.024, 0, 0]]

run:
  steps: 32000

output:
  directory: out/shear_thickening
  stress: true
  contacts: true
  stats_every: 100
  snapshot_every: 4000
