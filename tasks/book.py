"""Count the book's prose and code, and fail where it reads like annotated source."""

import sys
from collections import Counter
from pathlib import Path

import nbformat

from . import NOTEBOOKS
from .site_cells import code, is_hidden, options

TAUGHT_PARTS = ("1_model", "2_solvers")
LONGEST_CELL = 40
WORDS_PER_LINE = 6


def counts(notebook: Path) -> Counter[str]:
    """What a reader of the site sees. Blank lines are not counted."""
    found: Counter[str] = Counter()
    for cell in nbformat.read(notebook, as_version=4).cells:
        if is_hidden(cell) or "export" in options(cell) or options(cell).get("echo") == "false":
            continue
        if cell.cell_type == "markdown":
            found.update(prose=1, words=len(cell.source.split()))
        elif cell.cell_type == "code":
            found.update(code=1, lines=sum(bool(line.strip()) for line in code(cell).splitlines()))
    return found


def describe(found: Counter[str]) -> str:
    ratio = found["words"] / max(found["lines"], 1)
    return (
        f"{found['prose']} prose cells, {found['code']} code cells, "
        f"{found['words']} words, {found['lines']} lines, {ratio:.1f} words a line"
    )


def main() -> int:
    misses = []
    for chapter in sorted(NOTEBOOKS.glob("[0-9]_*/[0-4][0-9]_*.ipynb")):
        for cell in nbformat.read(chapter, as_version=4).cells:
            if (length := len(code(cell).splitlines())) > LONGEST_CELL:
                misses.append(f"{chapter.relative_to(NOTEBOOKS)} has a cell of {length} lines.")
    for part in TAUGHT_PARTS:
        total: Counter[str] = Counter()
        for notebook in sorted((NOTEBOOKS / part).glob("*.ipynb")):
            total += (found := counts(notebook))
            print(f"  {notebook.stem:<28}{describe(found)}")
        print(f"{part:<30}{describe(total)}")
        if total["prose"] < total["code"]:
            misses.append(f"{part} has fewer prose cells than visible code cells.")
        if total["words"] < WORDS_PER_LINE * total["lines"]:
            misses.append(f"{part} has under {WORDS_PER_LINE} words per visible line of code.")
    print("\n".join(misses) or "The book has enough prose, and no long cell.")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
