"""Lifetimes, degradation and seasons, estimated from arrays."""
