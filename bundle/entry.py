"""Where the bundle starts: as the `orthopack` command, or as one of its child processes."""

import multiprocessing
import os
import runpy
import sys

from bundle import processors


def main() -> None:
    # A child inherits the choice. A processor that suits no set compiles its own kernels.
    if "NUMBA_CPU_NAME" not in os.environ:
        os.environ.update(next(iter(processors.suitable()), {}))
    multiprocessing.freeze_support()
    module = "orthopack"
    if sys.argv[1:2] == ["-m"] and len(sys.argv) > 2:  # as Python takes it
        module = sys.argv[2]
        del sys.argv[1:3]
    runpy.run_module(module, run_name="__main__")


if __name__ == "__main__":
    main()
