name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    env:
      # With this set, a test that cannot find the gold data fails and does not skip.
      PARALIGN_DATA: ${{ github.workspace }}/build/data
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/cache@v5
        with:
          path: build/raw
          key: raw-${{ hashFiles('bench/sources.tsv') }}
      - name: Fetch the gold data, for the accuracy floors
        run: python bench/data.py
      - run: bash .ci/run
