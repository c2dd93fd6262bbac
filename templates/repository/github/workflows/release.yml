name: Release
on:
  push: {tags: ["v*"]}
permissions: {contents: write}
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: {persist-credentials: false}
      - uses: actions/setup-python@v5
        with: {python-version: "3.12"}
      - run: pip install -r requirements-gridwire.txt
      - run: make wheel
      - name: The tag names the version
        run: ls dist/*-"${GITHUB_REF_NAME#v}".tar.gz
      - name: Attach the files to the GitHub release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" dist/* --clobber
      - name: Publish, where an index is configured
        if: vars.TWINE_REPOSITORY_URL != ''
        env:
          TWINE_REPOSITORY_URL: ${{ vars.TWINE_REPOSITORY_URL }}
          TWINE_USERNAME: ${{ secrets.TWINE_USERNAME || '__token__' }}
          TWINE_PASSWORD: ${{ secrets.TWINE_PASSWORD }}
        run: make --assume-old=wheel publish
