"""The lifecycle planner, which `plan` follows. It is our own; its neighbours are the papers'."""
