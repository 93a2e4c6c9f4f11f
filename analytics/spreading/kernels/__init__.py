"""The compiled parts of the stochastic engine. ``stochastic.py`` is the way in."""
