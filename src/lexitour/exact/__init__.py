"""The tuned engine: a layered bound that proves plans, beside an annealing that finds them."""
