"""Users' files: bytes to `lines`, lines to `records`, and results out through `output`."""
