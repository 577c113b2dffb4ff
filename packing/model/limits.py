"""The most that Orthopack accepts. Larger input is refused before anything is allocated for it."""

MAX_PIECES = 2_000_000
MAX_OBJECT_TYPES = 200_000
MAX_CONTAINER_TYPES = 10_000
MAX_DIMENSION = 16
# Any count of containers, and any stop. It fits a 32-bit integer.
MAX_COUNT = 1_000_000_000
# From the first digit of the largest length to the finest decimal of any length, so that the grid
# fits 64-bit integers. Weights have the same limit among themselves.
MAX_DIGITS = 17
# Digits on either side of the point, in any number of a problem.
MAX_PLACES = 30
# The same in a solution, whose value may be a product of every side.
MAX_SOLUTION_PLACES = 600
MAX_FILE_BYTES = 500_000_000
