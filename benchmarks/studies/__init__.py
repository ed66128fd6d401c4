"""One module for each kind of benchmark: the jobs that it needs and the verdicts that it gives."""
