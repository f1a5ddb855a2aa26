"""The models and their algorithms: pure functions, no input or output."""
