# Build with `make site`, which first fetches the assets that the pages load.
site_name: armfp
site_description: A course, and a solver, for maximum flow when arc capacities are uncertain
site_url: !ENV [SITE_URL, ""]
exclude_docs: |
  /_build/
  /assets/vendor/pyodide/python_stdlib.zip
  __pycache__/
watch: [exercises]

theme:
  name: material
  font: false # The theme would fetch its fonts from another host.
  logo: assets/logo.svg
  favicon: assets/logo.svg
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - navigation.top
    - search.highlight
    - toc.follow
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: {icon: material/weather-night, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: {icon: material/weather-sunny, name: Switch to light}

extra_css:
  - assets/vendor/katex/katex.min.css
  - assets/css/theme.css
  - assets/css/drawings.css
  - assets/css/katas.css
extra_javascript:
  - assets/vendor/katex/katex.min.js
  - {path: assets/js/main.js, type: module}

plugins:
  - search
  - markdown-exec:
      ansi: "off"
      languages: [python, pycon, bash, sh, console]
  - mkdocstrings:
      handlers:
        python:
          paths: [., plugins]
          options:
            heading_level: 3
            line_length: 80
            members_order: source
            filters: ["!^_"]
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false
            show_symbol_type_heading: true
            docstring_section_style: list

markdown_extensions:
  - admonition
  - attr_list
  - md_in_html
  - tables
  - toc: {permalink: true, toc_depth: 3}
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.details
  - pymdownx.highlight
  - pymdownx.snippets: {check_paths: true, dedent_subsections: true}
  - pymdownx.superfences
  - pymdownx.tabbed: {alternate_style: true}

validation:
  omitted_files: warn
  unrecognized_links: warn

nav:
  - Home: index.md
  - Tutorial:
      - tutorial/1-flows.md
      - tutorial/2-robust.md
      - tutorial/3-proofs.md
      - tutorial/4-curve.md
      - tutorial/5-adapting.md
      - tutorial/6-referee.md
      - 7. Capstone: tutorial/7-capstone.md
  - Explore:
      - explorer.md
      - checker.md
      - paper.md
  - Guides:
      - guides/solve-your-network.md
      - guides/check-a-derivation.md
      - guides/terminal.md
      - guides/write-a-plugin.md
      - guides/class.md
  - Reference:
      - reference/commands.md
      - reference/formats.md
      - reference/sets.md
      - Models: reference/models.md
      - reference/api.md
      - Hooks: reference/hooks.md
      - reference/katas.md
      - reference/site.md
      - Architecture: reference/architecture.md
      - Benchmarks: reference/benchmarks.md
