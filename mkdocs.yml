site_name: aic-graph
site_description: Exact agglomerative info-clustering of graphical models, in Jupyter
use_directory_urls: false  # so that the built manual also opens from a folder
exclude_docs: "*.py*"
hooks: [docs/live_example.py]

theme:
  name: material
  font: false  # nothing is fetched, to build the manual or to read it
  features: [content.code.copy, navigation.sections, navigation.footer]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: {icon: material/weather-night, name: Dark theme}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: {icon: material/weather-sunny, name: Light theme}

nav:
  - Home: index.md
  - Use:
      - concepts.md
      - results.md
      - groups.md
      - models.md
      - sources.md
      - data.md
      - files.md
      - drawing.md
      - command.md
      - gallery.md
      - workbench.md
      - exploring.md
  - Teach:
      - theory.md
      - teaching.md
  - Look up:
      - method.md
      - sampled.md
      - performance.md
      - architecture.md
  - API reference:
      - Overview: api.md
      - api/clustering.md
      - api/results.md
      - api/measures.md
      - api/data.md
      - api/networks.md
      - api/graphical.md
      - api/sources.md
      - api/examples.md
      - api/files.md
      - api/drawing.md
      - api/widgets.md
      - api/theory.md
      - api/course.md
      - api/errors.md
      - api/frontend.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - admonition
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [., widgets]
          options:
            extensions: [unpack_typeddict]
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: {warn_missing_types: false}
            filters: ["!^_"]
            members_order: [__all__, source]
            inherited_members: true
            merge_init_into_class: true
            heading_level: 2
            show_root_heading: true
            show_source: false
            show_bases: true
            show_if_no_docstring: true
            separate_signature: true
            show_signature_annotations: true
            line_length: 88
