"""Checks against R, the paper and peers, and the benchmarks."""
