"""The Python face: one module of methods per area, joined in ``client``."""
