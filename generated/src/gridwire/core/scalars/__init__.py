"""Single values, between Python and their text on the wire."""
