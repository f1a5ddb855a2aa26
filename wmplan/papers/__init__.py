"""The published cases and values, and their comparison with ours."""
