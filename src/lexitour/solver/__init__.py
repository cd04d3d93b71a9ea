"""Scales a problem for the core, and runs the engines that find plans and prove them."""
