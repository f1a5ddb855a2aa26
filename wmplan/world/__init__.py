"""The simulated world, in which every policy is judged. A planner may simulate too."""
