"""Run the benchmarks and print one Markdown table: ``python -m benchmarks.run [group ...]``."""

import importlib
import sys

GROUPS = ("paper", "widgets", "setups")


def main() -> None:
    """Print each row as soon as it is measured."""
    groups = sys.argv[1:] or GROUPS
    if not set(groups) <= set(GROUPS):
        sys.exit(f"the groups are {', '.join(GROUPS)}")
    print("| case | target | measured | met |\n|---|---|---|---|")
    for group in groups:
        for *cells, met in importlib.import_module(f"benchmarks.{group}").rows():
            verdict = {True: "yes", False: "**no**", None: "not run"}[met]
            print("|", " | ".join([*cells, verdict]), "|", flush=True)


if __name__ == "__main__":
    main()
