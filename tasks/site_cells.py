"""Reduce a notebook to what a reader sees. Both renderers and the README start from this."""

import html
import re
from pathlib import Path
from typing import NamedTuple

import nbformat
import yaml
from nbclient import NotebookClient
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook, new_raw_cell

from .site_docstrings import source_entries

DIRECTIVE = re.compile(r"^#\| *([\w-]+)(?::(.*)|.*)\n?", flags=re.M)
TITLE = re.compile(r"# (.+)\s*(?:^> (.+))?", flags=re.M)
WIDGET = "application/vnd.jupyter.widget-view+json"
OBJECT_REPR = re.compile(r"(array\()?\[*<(Axes|Figure|function|matplotlib)")
KERNEL = {"kernelspec": {"display_name": "python3", "language": "python", "name": "python3"}}


class Page(NamedTuple):
    title: str
    summary: str
    cells: list[NotebookNode]


def options(cell: NotebookNode) -> dict[str, str]:
    """The cell's directives. Quarto's have a value after a colon, and nbdev's have none."""
    return {name: value.strip() for name, value in DIRECTIVE.findall(cell.source)}


def code(cell: NotebookNode) -> str:
    return DIRECTIVE.sub("", cell.source).strip("\n")


def is_worth_showing(output: NotebookNode) -> bool:
    """False for the text that stands in for a live widget or for a plot's objects."""
    data = output.get("data")
    if data is None or "image/png" in data:
        return True
    is_rich = bool(data.keys() - {"text/plain"})
    return WIDGET not in data and (is_rich or not OBJECT_REPR.match(data.get("text/plain", "")))


def mentioned(cells: list[NotebookNode]) -> set[str]:
    """The names that a reader meets, in code that is shown or between backticks."""
    shown = [cell for cell in cells if not options(cell).keys() & {"hide", "export", "exporti"}]
    texts = (
        cell.source if cell.cell_type == "code" else " ".join(re.findall(r"`.+?`", cell.source))
        for cell in shown
    )
    return {name for text in texts for name in re.findall(r"\w+", text)}


def is_hidden(cell: NotebookNode) -> bool:
    given = options(cell)
    return (
        bool(given.keys() & {"hide", "default_exp", "exporti"}) or given.get("include") == "false"
    )


def folded(cell: NotebookNode) -> list[NotebookNode]:
    """`cell` in a closed box. The renderers' own `code-fold` would leave its outputs in view."""
    summary = html.escape(options(cell).get("code-summary", "Code").strip("\"'"))
    cell.source = re.sub(r"^#\| code-(fold|summary):.*\n", "", cell.source, flags=re.M)
    tags = (f'<details class="answer"><summary>{summary}</summary>', "</details>")
    start, end = (new_markdown_cell(f"```{{=html}}\n{tag}\n```") for tag in tags)
    return [start, cell, end]


def visible(cell: NotebookNode, names: set[str]) -> list[NotebookNode]:
    given = options(cell)
    if is_hidden(cell):
        return []
    if cell.cell_type != "code":
        return [cell]
    if "export" in given:
        return [new_markdown_cell(entry) for entry in source_entries(cell.source, names)]
    kept = [f"#| {name}: {value}" for name, value in given.items() if value]
    cell.source = "\n".join([*kept, code(cell)])
    cell.outputs = [output for output in cell.outputs if is_worth_showing(output)]
    for output in cell.outputs:
        output.get("data", {}).pop(WIDGET, None)
    return folded(cell) if given.get("code-fold") == "true" else [cell]


def read_page(path: Path) -> Page:
    """The notebook with its saved outputs, except that `#| exec_doc` cells are run again."""
    cells = nbformat.read(path, as_version=4).cells
    if live := [cell for cell in cells if "exec_doc" in options(cell)]:
        notebook = new_notebook(metadata=KERNEL)
        notebook.cells = live  # The constructor would copy them.
        NotebookClient(notebook, extra_arguments=["--log-level=ERROR"]).execute(cwd=path.parent)
    names = mentioned(cells)
    cells = [shown for cell in cells for shown in visible(cell, names)]
    if not cells or cells[0].cell_type != "markdown" or not (head := TITLE.match(cells[0].source)):
        raise SystemExit(f"{path.name} must start with a Markdown cell: `# Title`, `> Summary`.")
    cells[0].source = cells[0].source[head.end() :].strip()
    return Page(head[1], head[2] or "", cells)


def write_page(page: Page, path: Path) -> None:
    for output in (output for cell in page.cells for output in cell.get("outputs", [])):
        # Quarto loads jQuery from another host for an HTML output, but not for raw HTML.
        if "text/html" in output.get("data", {}):
            output.data = {"text/markdown": f"`````{{=html}}\n{output.data['text/html']}\n`````"}
    front = yaml.safe_dump({"title": page.title, "description": page.summary}, allow_unicode=True)
    cells = [new_raw_cell(f"---\n{front}---"), *page.cells]
    nbformat.write(new_notebook(cells=cells, metadata=KERNEL), path)
