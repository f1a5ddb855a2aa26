"""One module a command, each turning its result into a Report."""
