"""Pictures of a model, drawn with no window or graphics card."""
