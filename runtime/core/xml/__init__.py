"""XML messages. Start at `messages`, which decodes and encodes a whole one.

`parsing` makes the tree, within `limits`. `reader` and `writer` compile a function for each type,
and leave what is unusual to `oddities` and `extras`. `read_ahead` and `streaming` keep a large
message out of memory, and `validation` is strict mode's last step.
"""
