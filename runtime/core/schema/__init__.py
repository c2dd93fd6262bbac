"""The one description of an API: frozen data, which each API's `_codecs.py` fills in.

The codecs, tables, rows and the command all read it. Nothing here reads or writes a message.
"""
