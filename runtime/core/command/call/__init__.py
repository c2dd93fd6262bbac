"""`call`: any method of any client, from the command line."""
