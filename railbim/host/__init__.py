"""The architect's model: its solids, the guards traced from it, and what is measured against it."""
