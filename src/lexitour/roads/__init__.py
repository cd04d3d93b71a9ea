"""Travel times, distances and street lines from OSRM: by a server, or by a map file."""
