name: silcheck
on:
  schedule:
    - cron: "17 2 * * *"
  pull_request:
  workflow_dispatch:

permissions:
  actions: read  # the SARIF upload needs it in a private repository
  contents: read
  security-events: write

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: pip install "silcheck @ $SILCHECK_SOURCE"
        env:
          SILCHECK_SOURCE: ${{ vars.SILCHECK_SOURCE }}
      - run: >-
          silcheck check --ruleset lifecycle --no-cache --format github
          --also sarif=silcheck.sarif --also html=silcheck-report/ --also "markdown=$GITHUB_STEP_SUMMARY"
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() }}
        with:
          sarif_file: silcheck.sarif
          category: silcheck
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: silcheck
          path: silcheck-report/
