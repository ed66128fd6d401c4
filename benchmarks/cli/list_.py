"""`tunnelcheck list`."""


def command() -> None:
    """List the bundled benchmarks, with their source and rough run time on one core."""
    from benchmarks.report.printing import print_table
    from benchmarks.running.progress import duration
    from benchmarks.tasks.plans import select_plans

    rows = []
    for plan in select_plans([], "full"):
        run_time = duration(sum(job.seconds for job in plan.jobs.values()))
        rows.append([plan.name, plan.case.benchmark.suite, run_time, f"{plan.title}\n{plan.source}".strip()])
    print_table(["Name", "Suite", "Time", "Title and source"], rows)
