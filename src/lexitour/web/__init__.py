"""`lexitour serve`: the planning desk in the browser, and the HTTP interface."""
