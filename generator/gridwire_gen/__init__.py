"""Turns XSD, WSDL and OpenAPI schemas into one typed Python package. Use it as a command."""
