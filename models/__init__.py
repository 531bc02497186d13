"""Tiles, notation, rules, positions and results: all that the solvers share. Internal."""
