"""Work that is shared among threads and machines, and saved for a later run."""
