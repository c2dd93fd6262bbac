"""Valid messages, made from the description of their types."""
