# mkdocs build --strict -f docs/mkdocs/mkdocs.yml
site_name: metaframe
docs_dir: ..
site_dir: ../../site
use_directory_urls: false
exclude_docs: |
  /examples/
  /mkdocs/*
  !/mkdocs/style.css
hooks: [pages.py]
extra_css: [mkdocs/style.css]
theme:
  name: readthedocs
  highlightjs: false

nav:
  - Home: index.md
  - Start:
      - tutorial.md
      - gallery.md
      - planners-guide.md
      - block-guide.md
      - python-api.md
  - Tasks:
      - swap-a-heuristic.md
      - tradeoffs.md
      - experiments.md
      - tuning.md
      - simulation.md
      - hourly-guide.md
      - blocks.md
      - block-files.md
      - tutorial-plugin.md
      - recipes.md
      - searches.md
      - compiled-moves.md
      - tables.md
      - checking.md
      - contributing.md
  - Reference:
      - models.md
      - commands.md
      - configuration.md
      - heuristics.md
      - shift.md
      - shift-files.md
      - shift-plans.md
      - openpit.md
      - mine-files.md
      - plan-files.md
      - result-file.md
      - reports.md
      - problems.md
      - plugins.md
      - architecture.md
      - compilation.md
      - tracing.md
      - benchmarks.md
      - glossary.md
      - references.md
      - API reference: reference.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.superfences
  - pymdownx.highlight:
      noclasses: true
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [../.., ../../problems]
          options:
            docstring_style: google
            extensions: [docstrings.py]
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            show_if_no_docstring: true
            show_labels: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
