"""The system whose posts carry the rail. Start at `load_path`."""
