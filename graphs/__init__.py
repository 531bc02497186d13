"""The KB-connectivity graph and its components. Internal."""
