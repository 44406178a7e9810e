# A bijel. Two fluids demix, neutrally wetting spheres gather on the shrinking interface, and once
# they jam there the growth of the domains slows, and stops by about step 15,000: see `domain_size` in
# stats.csv. Each fluid is left as one channel that winds through the whole box. The layer needs its
# friction. Without that it goes on squeezing spheres out, and the channels go on widening.
# Values are in lattice units. docs/case-reference.md has every key.
# yaml-language-server: $schema=case.schema.json
name: Bijel

domain:
  size: [96, 96, 96]          # periodic, and some three wavelengths of the bijel wide

fluid:
  model: colour_gradient
  surface_tension: 0.2        # high, so that the domains grow quickly
  beta: 0.95                  # a thin interface, which holds small spheres better
  initial:
    fill: random              # each site starts pure red or pure blue
    red_fraction: 0.5

particles:
  - radius: 4.5
    volume_fraction: 0.32     # more spheres jam sooner, around smaller domains
    contact_angle: 90         # prefers neither fluid

interactions:
  contact:
    stiffness: 4              # under that tension, and with this gap, jammed spheres just touch
    gap: 0.4
    friction: 0.5
    rolling_friction: 0.2

run:
  steps: 3000

output:
  directory: out
  snapshot_every: 250
  stats_every: 50
  contacts: true              # for `show.py out --chains`
