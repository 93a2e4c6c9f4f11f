"""Spreading models as data, and the methods that run them."""
