# Case 2 of the LBcuda paper (Bonaccorso et al., Computer Physics Communications, 2022):
# two fluids demix in a periodic box.
name: LBcuda case 2

domain:
  size: [256, 256, 256]

fluid:
  model: colour_gradient      # the default viscosity of 1/6 is the paper's
  surface_tension: 0.1
  perturbation: lbcuda        # the paper's form of the tension
  beta: 0.999
  initial:
    fill: random              # each site starts pure red or pure blue

run:
  steps: 500                  # enough to measure speed; the paper's pictures are at 100000

output:
  directory: out/case2
  snapshot_every: 0           # none; each would take about 350 MB
