"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that Orthopack refuses. The message names the cause in a user's words."""
