"""Results as people and programs read them. The only place that formats."""
