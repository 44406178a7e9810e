# Case 1 of the LBcuda paper (Bonaccorso et al., Computer Physics Communications, 2022):
# one fluid at rest in a periodic box. Nothing happens in it; it measures speed.
name: LBcuda case 1

domain:
  size: [256, 256, 256]

fluid:
  model: single               # the default viscosity of 1/6 is the paper's

run:
  steps: 500

output:
  directory: out/case1
