"""The search for the lightest design that passes, and the remedies that come from it."""
