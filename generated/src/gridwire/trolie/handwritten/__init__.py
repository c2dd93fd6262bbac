"""What the operator's guide asks for beyond its schema."""
