"""`python -m orthopack`, or `python -m app` in a checkout, is the `orthopack` command."""

from .cli import main

if __name__ == "__main__":
    main()
