"""Audits: `findings` examines a position, `run` many, and `job` all that the command asks for."""
