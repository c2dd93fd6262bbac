"""JSON messages. Start at `messages`, which finds a message's type. `documents` then reads it.

`parsing` makes nodes, which are plain dicts, lists and values. `codecs` has each type's codec, from
`records`, `unions` or `values`, and `source` compiles them.
"""
