"""The `nlcodes` command: one file a command, and no mathematics."""
