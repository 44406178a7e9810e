# A bijel forms at rest, and is then sheared to and fro without walls, at a strain amplitude of
# 0.04. `kolloid analyse` gives its storage and loss moduli. This box holds only a few domains, so
# take a larger one, and several seeds, for figures to publish.
# yaml-language-server: $schema=case.schema.json
name: Bijel in oscillating shear

domain:
  size: [56, 56, 80]
  boundaries:
    y: lees_edwards           # the periodic image above slides along x

fluid:
  model: colour_gradient
  surface_tension: 0.2
  beta: 0.95
  initial: {fill: random}

particles:
  - radius: 4.5
    volume_fraction: 0.32

interactions:
  contact: {stiffness: 4, gap: 0.4, friction: 0.5, rolling_friction: 0.2}

# The strain's amplitude is that of the speed, times period / (2 pi x 56).
schedules:
  - {key: domain.boundaries.y.velocity, amplitude: [0.0047, 0, 0], period: 3000, phase: 90, start: 6000}

run:
  steps: 21000

output:
  stress: true
  stats_every: 50
  snapshot_every: 3000
