"""Lexitour's compiled loops. Private."""
