"""What the use cases of signed networks share."""
