"""Build the site into _site, write README.md, and check every link."""

import argparse
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from . import NOTEBOOKS, ROOT, SITE_CONFIG
from .site_cells import read_page, write_page
from .site_links import link_problems
from .site_readme import readme_is_current, write_readme

KATEX = "katex@0.16.11"
KATEX_CDN = re.compile(r"https://cdn\.jsdelivr\.net/npm/katex@[^/]+/dist")


def expand(contents: Any) -> Iterator[Any]:
    """The sidebar's entries, with the notebooks that match each glob in the order of their names."""
    for item in contents if isinstance(contents, list) else [contents]:
        if isinstance(item, str):
            matches = sorted(NOTEBOOKS.glob(item.lstrip("/")))
            yield from (path.relative_to(NOTEBOOKS).as_posix() for path in matches)
        elif "auto" in item:
            yield from expand(item["auto"])
        elif "section" not in item:
            yield item
        elif pages := list(expand(item["contents"])):
            yield {**item, "contents": pages}


def listed(contents: list[Any]) -> Iterator[str]:
    for item in contents:
        yield from (
            [item] if isinstance(item, str) else listed(item.get("contents") or [item["href"]])
        )


def stage(folder: Path) -> None:
    """Fill `folder` with the sidebar's pages, ready to render, and the files they use."""
    config = yaml.safe_load(SITE_CONFIG.read_text(encoding="utf-8"))
    sidebar = config["website"]["sidebar"]
    sidebar["contents"] = list(expand(sidebar["contents"]))
    if not shutil.which("quarto"):
        del config["format"]["html"]["html-math-method"]  # smalldocs has only KaTeX.
    shutil.copytree(NOTEBOOKS, folder, ignore=shutil.ignore_patterns("*.ipynb", "[._]*"))
    (folder / "_quarto.yml").write_text(yaml.safe_dump(config, sort_keys=False))
    for name in listed(sidebar["contents"]):
        write_page(read_page(NOTEBOOKS / name), folder / name)


def render(project: Path) -> Path:
    """Render the pages staged in `project`, and return the site's folder."""
    if not shutil.which("quarto"):
        subprocess.run(["smalldocs", "render", "--quiet"], cwd=project / "nbs", check=True)
        return project / "nbs" / "_site"
    # The staged pages have their titles, and keep their names so that both renderers' addresses agree.
    settings = (ROOT / "settings.ini").read_text(encoding="utf-8")
    settings += "\nskip_procs = FrontmatterProc,add_links\n"
    (project / "settings.ini").write_text(settings, encoding="utf-8")
    subprocess.run(["nbdev_docs"], cwd=project, check=True)
    return project / "_site"


def bundle_katex(site: Path, scratch: Path) -> None:
    """Serve KaTeX from the site itself. After the first build it comes from npm's cache."""
    if not (npm := shutil.which("npm")):
        raise SystemExit("The site needs npm, to fetch KaTeX for its maths. Install Node.js.")
    quiet = ["--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
    if subprocess.call(
        [npm, "install", "--prefix", scratch, *quiet, KATEX], stdout=subprocess.DEVNULL
    ):
        raise SystemExit(f"npm could not fetch {KATEX}. The first build needs the network.")
    unused = shutil.ignore_patterns("*.ttf", "*.woff", "*.mjs", "*.md", "katex.js", "katex.css")
    shutil.copytree(scratch / "node_modules/katex/dist", site / "site_libs/katex", ignore=unused)
    shutil.copy(scratch / "node_modules/katex/LICENSE", site / "site_libs/katex")
    for page in site.rglob("*.html"):
        local = "../" * len(page.parent.relative_to(site).parts) + "site_libs/katex"
        page.write_text(KATEX_CDN.sub(local, page.read_text(encoding="utf-8")), encoding="utf-8")


def build(destination: Path) -> None:
    """Build the site into the new folder `destination`, leaving the checkout as it is."""
    with TemporaryDirectory() as folder:
        project = Path(folder)
        stage(project / "nbs")
        site = render(project)
        bundle_katex(site, project / "npm")
        shutil.copytree(site, destination)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tasks site", description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if README.md is out of date")
    check, site = parser.parse_args().check, ROOT / "_site"
    shutil.rmtree(site, ignore_errors=True)
    build(site)
    problems = list(link_problems(site))
    if not check:
        write_readme()
    elif not readme_is_current():
        problems.append("README.md or its pictures are out of date: run `python -m tasks site`.")
    pages = len(list(site.rglob("*.html")))
    print(
        "\n".join(problems) or f"Built {pages} pages. To read them: python -m http.server -d _site"
    )
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
