"""sweep.py [SIDE STEPS]: the domain size of a bijel against its volume fraction, in sweep.png."""

import sys

from matplotlib.figure import Figure

import kolloid

side, steps = map(int, sys.argv[1:] or (64, 1500))
fractions, sizes = [0.15, 0.2, 0.25, 0.3], []
for fraction in fractions:
    simulation = kolloid.Simulation(
        {
            "domain": {"size": [side] * 3},
            "fluid": {
                "model": "colour_gradient",
                "surface_tension": 0.2,
                "initial": {"fill": "random"},
            },
            "particles": [{"radius": 4.5, "volume_fraction": fraction}],
            "interactions": {"contact": {"stiffness": 4, "gap": 0.4}},
        }
    )
    simulation.step(steps)
    sizes.append(simulation.statistics()["domain_size"])
    print(fraction, sizes[-1])

figure = Figure()
axes = figure.add_subplot(xlabel="volume fraction", ylabel=f"domain size at step {steps}")
axes.plot(fractions, sizes, "o-")
figure.savefig("sweep.png")
