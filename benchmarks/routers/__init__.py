"""Rivals that plan without proving. Each is imported late, in a process of its own."""
