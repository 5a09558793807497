"""The result: runs, their placed parts, and what was found."""
