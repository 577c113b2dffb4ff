"""The problem on an integer grid, where the searches work, and the way back to decimals."""
