"""One function a command: a spec in, a frozen result out."""
