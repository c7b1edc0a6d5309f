"""The packaged project's entry point. It takes the options of `kedro run`."""

from typing import Any

from kedro.framework.cli.project import run
from kedro.framework.project import configure_project


def main(*args: Any, **kwargs: Any) -> Any:
    configure_project("ratings")
    return run(*args, **kwargs)


if __name__ == "__main__":
    main()
