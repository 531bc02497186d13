"""Advice on one hand: `advice` works it out, `results` holds it, `display` prints it."""
