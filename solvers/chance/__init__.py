"""The chance to win within some draws. docs/chances.md defines it.

=========  ====================================================================
`plan`     checks the arguments, chooses the detours, and limits the work
`query`    what a search is asked, and what it answers
`twin`     the search in Python, which reads like the recurrence
`goals`    the winning hands near a hand, for the twin
=========  ====================================================================

The C kernel has the same search, in ``solvers/kernel/chance``.
"""
