"""The package's command. Nothing else loads these modules."""
