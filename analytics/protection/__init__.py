"""Whom to protect: the problem, and the methods that answer it."""
