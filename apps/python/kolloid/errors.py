"""What Kolloid raises."""


class InputError(ValueError):
    """A case or a file cannot be used. `key` is the path of the value at fault, or empty."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


class InstabilityError(RuntimeError):
    """The run blew up. Every rank raises it at the same step."""
