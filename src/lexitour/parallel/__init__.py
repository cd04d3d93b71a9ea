"""Work that is shared among threads and machines."""
