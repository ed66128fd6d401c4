"""The real command line in a process of its own, knowing the toy problem."""

from pathlib import Path

from benchmarks import cli, problem, problems

if __name__ == "__main__":
    problems.__path__.append(str(Path(__file__).parent / "problems"))
    problem.TEMPLATES = Path(__file__).parent / "templates"
    cli.main()
