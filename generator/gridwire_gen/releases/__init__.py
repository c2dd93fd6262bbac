"""What `release` stores beside the specs, and what has changed since."""
