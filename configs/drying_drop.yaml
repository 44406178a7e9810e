# An armoured drop that dries. Its spheres jam, it crumples, and its Laplace pressure goes: see
# `pressure_red` less `pressure_blue` in stats.csv.
# yaml-language-server: $schema=case.schema.json
name: Drying armoured drop
domain:
  size: [64, 64, 64]
fluid:
  model: colour_gradient
  surface_tension: 0.1
  beta: 0.95                  # a thin interface, which holds small spheres better
  evaporation: {fluid: red, flux: 1.0e-3}
  initial:
    shapes:
      - {type: sphere, fluid: red, centre: [32, 32, 32], radius: 24}
particles:
  - {radius: 4, spread: 0.05, place: interface, coverage: 0.55}
interactions:
  contact: {stiffness: 4, gap: 0.4, friction: 0.5, rolling_friction: 0.2}
run:
  steps: 13000
output:
  directory: out/drying_drop
  snapshot_every: 1000
