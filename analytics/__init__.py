"""The mathematics: sparse arrays in, typed results out. No files, no database, no HTTP."""
