"""The systems whose glass carries the rail. Start at `load_path`, then read one system's file."""
