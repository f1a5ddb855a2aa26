"""A spec's syntax: YAML, checked against the schema, and built into domain objects."""
