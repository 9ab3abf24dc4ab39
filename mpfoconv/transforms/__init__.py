"""Rewrites that keep a model's meaning, each for a format that lacks some way of saying it."""
