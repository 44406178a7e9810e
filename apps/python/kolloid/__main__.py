"""The `kolloid` command, which is the driver that the package holds."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    driver = Path(__file__).with_name("bin") / "kolloid"
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the driver would too
    os.execv(driver, [str(driver), *sys.argv[1:]])


if __name__ == "__main__":
    main()
