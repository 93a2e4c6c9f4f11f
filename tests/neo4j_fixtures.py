"""The real Neo4j that tests run against."""
