"""A plan as frozen values, and the rules that turn a planner's advice into one.

Nothing here holds a planner or writes a sentence.
"""
