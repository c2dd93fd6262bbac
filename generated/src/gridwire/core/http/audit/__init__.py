"""What is shown of each exchange, to a hook or in a recording, and how its secrets are blanked."""
