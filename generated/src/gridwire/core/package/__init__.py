"""How the package offers its public names, and opens what earlier releases pickled."""
