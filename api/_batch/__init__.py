"""Many hands at once: from arrays, or from a file."""
