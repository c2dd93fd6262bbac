name: Upgrade report
on:
  pull_request: {paths: ["specs/**"]}
permissions: {contents: read, pull-requests: write}
jobs:
  report:
    runs-on: ubuntu-latest
    steps:
      # This is the pull request merged into its base, so the first parent is the base.
      - uses: actions/checkout@v4
        with: {fetch-depth: 2, persist-credentials: false}
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install -r requirements-gridwire.txt
      - name: Compare the specs
        run: |
          make --silent diff OLD=HEAD^1 ARGS="--format markdown" > "$RUNNER_TEMP/report.md"
          cat "$RUNNER_TEMP/report.md" >> "$GITHUB_STEP_SUMMARY"
      # A fork's token cannot comment; its report is in the run's summary.
      - name: Post the report
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: |
          cd "$RUNNER_TEMP"
          head --bytes 60000 report.md > comment.md
          # Half a line could end inside a code span, and its text would become markup.
          cmp --silent report.md comment.md || sed --in-place '$d' comment.md
          cmp --silent report.md comment.md || printf "\n\nThe rest is in the run's summary.\n" >> comment.md
          gh pr comment "$NUMBER" --repo "$GITHUB_REPOSITORY" --body-file comment.md --edit-last --create-if-none
