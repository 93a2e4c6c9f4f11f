"""The search for the plan that does most for the user's own objective."""
