"""registers.py LOG KERNEL...: reports what `ptxas -v` said of Kolloid's kernels.

Fails if one spills registers, if a kernel of a step has any local memory, or if the log lacks one
of those named.
"""

import re
import subprocess
import sys
from pathlib import Path

ENTRY = re.compile(
    r"Function properties for (\w+)\s+"
    r"(\d+) bytes stack frame, (\d+) bytes spill stores.*\n"
    r".*Used (\d+) registers"
)
# These run only for a row of statistics, and index their sums at run time.
NOT_IN_A_STEP = ("SumWallForces<", "particle_totals::", "search_all_gaps::")


def functor(symbol: str) -> str:
    """The name of what a Kokkos kernel runs, or nothing if the symbol has another form."""
    symbol = re.sub(r"_INTERNAL_\w+::|\(anonymous namespace\)::", "", symbol)
    found = re.search(r"Parallel\w+<kolloid::(.*)", symbol)
    if not found:
        return ""
    name = found[1].replace("kolloid::", "").replace("detail::", "")
    depth = 0
    for end, letter in enumerate(name):
        depth += (letter in "<(") - (letter in ">)")
        if depth <= 0 and letter == ",":
            name = name[:end]
            break
    name = re.sub(r"^InBlocks<(.*?) ?>$", r"\1", name)
    return re.sub(r"\([^()]*\)( const)?", "", name)


def main() -> None:
    # A later build's figures replace an earlier one's.
    entries = {entry[0]: entry[1:] for entry in ENTRY.findall(Path(sys.argv[1]).read_text())}
    demangle = ["c++filt", "--no-recurse-limit"]
    symbols = subprocess.check_output(demangle, input="\n".join(entries), text=True).splitlines()
    kernels: dict[str, list[int]] = {}
    for symbol, figures in zip(symbols, entries.values()):
        if "kolloid" in symbol and "Kokkos::Impl::View" not in symbol.split("kolloid")[0]:
            # Kokkos may make several launchers for a functor; the worst counts.
            name = functor(symbol) or symbol
            kernels[name] = list(map(max, kernels.get(name, [0, 0, 0]), map(int, figures)))

    print("registers  stack  spilled  kernel (stack and spills in bytes)")
    required = sys.argv[2:]
    faults = [f"no kernel for {k}" for k in required if not any(k in name for name in kernels)]
    for name, (stack, spilled, registers) in sorted(kernels.items()):
        print(f"{registers:9}  {stack:5}  {spilled:7}  {name[:110]}")
        if spilled:
            faults.append(f"{name} spills {spilled} bytes")
        elif stack and not any(part in name for part in NOT_IN_A_STEP):
            faults.append(f"{name} keeps {stack} bytes a thread in local memory")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
