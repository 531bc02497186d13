"""Users' files: bytes to `lines`, lines to `records`, and rows through `writers` to `output`."""
