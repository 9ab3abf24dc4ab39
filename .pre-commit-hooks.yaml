# docs/builds.md shows how to use these hooks.
- id: mpfoconv-check
  name: Models are valid
  description: Validates each changed model, and checks the units in its equations.
  language: python
  entry: mpfoconv check
  # Plain .xml and .yaml files are often another tool's, so a project adds those with `files`.
  files: (?i)\.(cellml|lems|mpfo|sbml)(\.xml)?$
- id: mpfoconv-up-to-date
  name: Converted files are up to date
  description: Fails if the conversion that `args` describes would change an output.
  language: python
  entry: mpfoconv --check
  pass_filenames: false
  always_run: true
