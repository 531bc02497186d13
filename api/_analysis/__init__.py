"""Advice on one hand: `advice` puts it together, and `results` holds it."""
