"""What planners talk about: time, lifetimes, costs and turbines."""
