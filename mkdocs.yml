site_name: mpfoconv
site_description: Converts physical units, quantities and equations without changing their meaning
site_dir: build/site
theme:
  name: mkdocs
  # Highlighting would load a script from another site.
  highlightjs: false
# With --strict, each of these warnings fails the build.
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - index.md
  - Tutorials:
      - tutorials/spreadsheet.md
      - tutorials/simulate.md
      - tutorials/migrate.md
  - Using mpfoconv:
      - cli.md
      - library.md
      - check.md
      - diff.md
      - builds.md
  - Formats:
      - mpfo.md
      - cellml.md
      - sbml.md
      - lems.md
      - yaml.md
      - tables.md
      - datasheets.md
  - Reference:
      - units.md
      - events.md
      - diagnostics.md
      - limits.md
      - compatibility.md
  - The project:
      - performance.md
      - corpus.md
      - architecture.md
