# Case 3a of the LBcuda paper (Bonaccorso et al., Computer Physics Communications, 2022):
# two fluids demix around spheres that fill 0.1 % of a periodic box.
name: LBcuda case 3a

domain:
  size: [256, 256, 256]

fluid:
  model: colour_gradient      # the default viscosity of 1/6 is the paper's
  surface_tension: 0.1
  perturbation: lbcuda        # the paper's form of the tension
  beta: 0.999
  initial:
    fill: random              # each site starts pure red or pure blue

seed: 1                       # of the mixture and of the spheres' places

particles:
  - count: 23
    radius: 5.5
    mass: 1500
    contact_angle: 90

interactions:
  contact: {stiffness: 10, gap: -0.5}   # LBcuda's Hertz law, from a centre distance of 10.5
  lubrication: {cutoff: 0.6667}

run:
  steps: 500                  # enough to measure speed; the paper's pictures are at 100000

output:
  directory: out/case3a
  snapshot_every: 0           # none; each would take about 350 MB
