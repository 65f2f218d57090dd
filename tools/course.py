"""Run the notebooks, to store their outputs, save their figures, or write them as pages."""

import argparse
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "notebooks"


def executed(path: Path, first: str = "") -> NotebookNode:
    """Run a notebook top to bottom, after the code in `first` if there is any."""
    book = nbformat.read(path, as_version=4)
    if first:
        book.cells.insert(0, nbformat.v4.new_code_cell(first))
    client = NotebookClient(
        book, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    client.execute(cwd=str(path.parent))
    return book


def store(path: Path) -> None:
    """Save a notebook with fresh outputs, and without the state of its widgets."""
    book = executed(path)
    book.metadata.pop("widgets", None)
    for cell in book.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                sys.exit(f"{path.name} writes to standard error:\n{output.text}")
    nbformat.write(book, path)


def main() -> None:
    """Apply one action to the notebooks whose names hold any of the given words, or to all."""
    actions = {"store": store}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=actions)
    parser.add_argument("only", nargs="*", help="parts of names, such as 03")
    arguments = parser.parse_args()
    paths = sorted(NOTEBOOKS.glob("*.ipynb"))
    if arguments.action == "store":
        paths += sorted(NOTEBOOKS.glob("solutions/*.ipynb"))
    for path in paths:
        name = path.relative_to(NOTEBOOKS).as_posix()
        if not arguments.only or any(part in name for part in arguments.only):
            print(name, flush=True)
            actions[arguments.action](path)


if __name__ == "__main__":
    main()
