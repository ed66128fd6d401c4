"""Running jobs: on this machine or a cluster, saved as they finish."""
