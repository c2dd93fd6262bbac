"""The subcommands. Each takes the parsed options, prints its report and returns the exit code."""
