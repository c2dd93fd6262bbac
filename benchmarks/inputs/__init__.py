"""The messages: made up, the same on every run, and made without gridwire.

Each comes as plain values, which say what a contender must get, and as chunks of bytes. Both are
lazy, so a message can be larger than memory.
"""
