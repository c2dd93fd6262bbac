"""What reading and writing a message takes, whether it is JSON or XML."""
