"""The sweep: an exact dynamic programme over the ranks of each suit, in Python and in C.

===========  ===============================================================
`forms`      every winning form, as data
`reference`  the version to read, for one hand
`arrays`     the same on numpy, for batches where the kernel is not built
`groups`     the groups of a complete hand
`fill`       the same with jokers, and what each stands for
`engine`     runs the C kernel, or the two versions above without one
===========  ===============================================================
"""
