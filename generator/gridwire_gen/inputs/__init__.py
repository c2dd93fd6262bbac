"""Files and settings as users wrote them."""
