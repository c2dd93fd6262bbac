"""What is deprecated says so in the last paragraph of its documentation."""

NOTICE = "Deprecated."


def is_deprecated(doc: str) -> bool:
    return doc.rpartition("\n\n")[2] == NOTICE
