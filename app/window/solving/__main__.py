"""The process that searches for the window. `engine` starts it."""

import sys

from .worker import main

main(compile_ahead="--compile-ahead" in sys.argv)
