"""Policies run through random lives."""
