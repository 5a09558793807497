"""Lines for guards, from railings, the open edges of floors, or a drawing."""
