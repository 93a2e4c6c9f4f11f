"""Friendly and hostile edges: structural balance, and spreading that changes signs as it goes."""
