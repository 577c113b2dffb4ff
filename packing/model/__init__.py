"""What a problem and its solution are. Plain Python: no kernels, no files."""
