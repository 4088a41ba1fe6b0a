- id: silcheck
  name: silcheck
  description: Recompute and check the project's functional-safety specs.
  entry: silcheck check
  language: python
  # A changed or deleted library, rule pack or configuration changes other specs' results, so all are checked.
  always_run: true
  pass_filenames: false
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"
- id: silcheck-import
  name: silcheck import
  description: Refuse a commit while the specs are behind the workbook that they are imported from.
  entry: silcheck import --check
  language: python
  always_run: true
  pass_filenames: false
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: "3.2.0"
