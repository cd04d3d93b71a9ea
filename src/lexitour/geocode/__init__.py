"""Finds the coordinates of places: towns in GeoNames, and addresses on a Nominatim server."""
