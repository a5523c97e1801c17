# Read by Quarto and by smalldocs. Paths start from nbs/.
# Edit the one at the top of the checkout: `python -m tasks export` copies it to nbs/.
project:
  type: website
  output-dir: _site
  render: ["**/*.ipynb", "!tests/", "!playground.ipynb"]

format:
  html:
    theme: default # Most other themes load their fonts from another host.
    css: site.css
    toc: true
    code-overflow: wrap
    html-math-method: katex

website:
  title: Strategic explanations
  page-navigation: true
  navbar:
    background: light
    search: true
  sidebar:
    style: floating
    collapse-level: 1
    contents:
      - text: Home
        href: index.ipynb
      - section: Tutorials
        contents: "/tutorials/*.ipynb"
      - section: How-to
        contents: "/how_to/*.ipynb"
      - section: The book
        contents:
          - section: The model
            contents: "/1_model/[0-4]*.ipynb"
          - section: Solvers
            contents: "/2_solvers/[0-4]*.ipynb"
          - section: Advice for a table
            contents: "/3_advice/[0-4]*.ipynb"
      - section: Experiments
        contents: "/experiments/*.ipynb"
      - section: Reference
        contents:
          - reference.ipynb
          - auto: "/paper_map*.ipynb"
          - benchmarks.ipynb
          - limits.ipynb
          - contributing.ipynb
      - section: Appendix
        contents:
          - section: The model
            contents: "/1_model/[5-9]*.ipynb"
          - section: Solvers
            contents: "/2_solvers/[5-9]*.ipynb"
          - section: Advice for a table
            contents: "/3_advice/[5-9]*.ipynb"
          - section: Base
            contents: "/appendix/base/*.ipynb"
          - section: Files
            contents: "/appendix/files/*.ipynb"
          - section: Data
            contents: "/appendix/data/*.ipynb"
          - section: Views
            contents: "/appendix/views/*.ipynb"
          - auto: "/appendix/*.ipynb"
