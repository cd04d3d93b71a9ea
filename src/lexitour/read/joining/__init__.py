"""Makes one list of places out of several tables: locations, orders, depots and homes."""
