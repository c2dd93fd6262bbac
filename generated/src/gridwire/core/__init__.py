"""What every API shares. Internal: import from the package or from an API's module."""
