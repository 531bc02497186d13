"""Audits: `findings` examines a position, `run` many, `store` keeps them, `summary` counts them."""
