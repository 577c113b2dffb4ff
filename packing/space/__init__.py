"""Potential containers and the rules of placing, as kernels on the integer grid."""
