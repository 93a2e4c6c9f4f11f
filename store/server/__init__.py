"""Epigraph's own Neo4j: fetched, verified, started and reused."""
