"""Units, text, checks and errors: what every other folder uses."""
