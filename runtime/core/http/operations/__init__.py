"""What an operation is: how its request is built and its reply read."""
