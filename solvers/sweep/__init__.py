"""The sweep: an exact dynamic programme over the tile kinds, in Python and in C.

`reference` is the version to read. `engine` runs the C kernel, or `reference` without one.
"""
