"""Limit analysis as the command line sees it: its case-file table, its models, its jobs and its figures."""
