"""Results and explanations, set out for people."""
