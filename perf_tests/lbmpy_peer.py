"""Times lbmpy's fastest D3Q19 BGK kernel in single precision, whenever table.py asks.

Prints the kernel's name, then its MLUPS for each line of standard input. Only the kernel is timed,
without the periodic copies that a whole step needs, which favours lbmpy.
"""

from __future__ import annotations

import argparse
import statistics
import sys
import time
from typing import Any

import lbmpy
import pystencils
from lbmpy.advanced_streaming import get_timesteps, is_inplace

# Streaming pattern, and whether stores bypass the cache.
VARIANTS = [("pull", False), ("pull", True), ("aa", False), ("esotwist", False), ("esopull", False)]


class Peer:
    def __init__(self, side: int, pattern: str, nontemporal: bool) -> None:
        self.name = f"lbmpy {lbmpy.__version__}, {pattern}" + ", non-temporal" * nontemporal
        self.sites = side**3
        data = pystencils.create_data_handling((side,) * 3)
        names = ["src"] if is_inplace(pattern) else ["src", "dst"]
        fields = [
            data.add_array(name, values_per_cell=19, dtype="float32", layout="fzyx", alignment=64)
            for name in names
        ]
        arrays = [data.cpu_arrays[name] for name in names]
        for array in arrays:
            array.fill(0.001)  # lbmpy too stores the departure from rest

        kernels = [compile_kernel(fields, pattern, t, nontemporal) for t in get_timesteps(pattern)]
        self.two_steps = [
            (kernels[0], dict(zip(names, arrays))),
            (kernels[-1], dict(zip(names, reversed(arrays)))),
        ]

    def mlups(self, seconds: float) -> float:
        steps = 0
        start = time.perf_counter()
        while (elapsed := time.perf_counter() - start) < seconds:
            for kernel, arrays in self.two_steps:
                kernel(**arrays)
                steps += 1
        return steps * self.sites / elapsed / 1e6


def compile_kernel(fields: list[Any], pattern: str, timestep: Any, nontemporal: bool) -> Any:
    config = pystencils.CreateKernelConfig(
        target=pystencils.Target.CurrentCPU, default_dtype="float32", ghost_layers=1
    )
    config.cpu.openmp.enable = True
    config.cpu.vectorize.enable = config.get_target().is_vector_cpu()
    config.cpu.vectorize.assume_inner_stride_one = True
    config.cpu.vectorize.assume_aligned = True
    config.cpu.vectorize.use_nontemporal_stores = nontemporal
    method = lbmpy.LBMConfig(
        stencil=lbmpy.LBStencil(lbmpy.Stencil.D3Q19),
        method=lbmpy.Method.SRT,
        relaxation_rate=1.25,  # at 1 the generator would drop the populations' own term
        streaming_pattern=pattern,
        timestep=timestep,
    )
    optimisation = lbmpy.LBMOptimisation(
        symbolic_field=fields[0], symbolic_temporary_field=fields[-1], cse_global=True
    )
    rule = lbmpy.create_lb_update_rule(lbm_config=method, lbm_optimisation=optimisation)
    return pystencils.create_kernel(rule, config).compile()


def fastest(side: int, seconds: float) -> Peer:
    """One variant at a time holds its arrays, so the winner is made a second time."""

    def speed(variant: tuple[str, bool]) -> float:
        peer = Peer(side, *variant)
        mlups = statistics.median(peer.mlups(seconds) for _ in range(3))
        print(f"  {peer.name}: {mlups:.0f} MLUPS", file=sys.stderr)
        return mlups

    return Peer(side, *max(VARIANTS, key=speed))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("side", type=int)
    parser.add_argument("seconds", type=float, help="length of one measurement")
    arguments = parser.parse_args()

    peer = fastest(arguments.side, arguments.seconds)
    print(peer.name, flush=True)
    for _ in sys.stdin:
        print(peer.mlups(arguments.seconds), flush=True)


if __name__ == "__main__":
    main()
