"""Four independent solvers: block, oracle, sweep and quadtree. Internal.

They share `models` and nothing else, since only then is their agreement evidence.
"""
