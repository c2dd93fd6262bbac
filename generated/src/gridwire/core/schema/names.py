"""The parts of an XML name, which descriptions and lxml both spell as `{namespace}name`."""


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


def namespace_of(name: str) -> str:
    return name[1:].rpartition("}")[0]
