"""What Kolloid raises."""

import re

ARGUMENTS = {
    "--overwrite": "overwrite=True",
    "--restart": "restart=True",
    "--resume": "resume=True",
    "--from": "from_=",
    "--output": "output=",
}


class InputError(ValueError):
    """A case or a file cannot be used. `key` is the path of the value at fault, or empty."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


class InstabilityError(RuntimeError):
    """The run blew up. Every rank raises it at the same step."""


def in_python_words(message: str) -> str:
    """The library's messages name the flags of the command."""
    return re.sub(rf"(?<!\S)({'|'.join(ARGUMENTS)})\b", lambda flag: ARGUMENTS[flag[0]], message)
