"""Advice on one hand: `advice` works it out, and `results` holds it."""
