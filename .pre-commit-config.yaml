# Set up with `pre-commit install`.
repos:
  - repo: local
    hooks:
      - id: gridwire-check
        name: generated/ is in step, and its version is high enough
        entry: make check
        language: system
        pass_filenames: false
        # A list of files would miss a commit that only deletes some.
        always_run: true
