"""One module for each problem: its case file and the models that solve it."""
