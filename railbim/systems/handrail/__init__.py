"""A handrail on any system: where it goes (`route`), and what it and its brackets carry (`load_path`)."""
