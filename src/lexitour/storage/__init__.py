"""What a run leaves on disk for a later one: checkpoints, and the results of a batch."""
