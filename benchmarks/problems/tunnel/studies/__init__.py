"""The benchmarks of the bored tunnel."""
