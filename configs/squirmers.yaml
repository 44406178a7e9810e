# A suspension of swimmers that push the fluid behind them, as many bacteria do.
name: Squirmers

domain:
  size: [64, 64, 64]

fluid:
  model: single

particles:
  - radius: 5
    volume_fraction: 0.1
    squirmer: {b1: 0.015, b2: -0.03}  # alone, each would swim at 0.01

interactions:
  contact: {stiffness: 10, gap: 0.8}
  lubrication: false                  # its formulas know nothing of the slip

run:
  steps: 6000

output:
  directory: out/squirmers
  snapshot_every: 200
