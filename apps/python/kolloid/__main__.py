"""The `kolloid` command, which is the driver that the package holds."""

import os
import signal
import sys

from .results import DRIVER


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the driver would too
    os.execv(DRIVER, [str(DRIVER), *sys.argv[1:]])


if __name__ == "__main__":
    main()
