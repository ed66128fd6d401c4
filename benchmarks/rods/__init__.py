"""What the rod benchmarks share: the `[dem]` table, the jobs, their statistics and their figures."""
