"""The specs that `wmplan init` writes: a plain example, or one from the user's own files."""
