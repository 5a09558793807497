"""From runs as they are laid out to a checked model."""
