"""What a guard is made of."""
