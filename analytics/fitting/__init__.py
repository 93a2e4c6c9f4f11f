"""Rates from an observed time series."""
