"""The results of theory, fits, observed cascades and calibration."""
