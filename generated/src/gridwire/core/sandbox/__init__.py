"""What each API's stand-in operator is built from. The top-level `sandbox` serves them."""
