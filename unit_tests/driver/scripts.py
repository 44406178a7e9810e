"""Scripts for the Python package, which the `python` fixture runs in processes of their own."""

import textwrap

OPENING = "import numpy as np, pytest, yaml, kolloid\ncase = yaml.safe_load(open('input.yaml'))\n"


def script(text):
    return "-c", OPENING + textwrap.dedent(text)
