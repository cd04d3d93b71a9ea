"""The lexi-search of Sobhan Babu, Chandra Kala, Naganna and Sundara Murthy. See docs/paper.md."""
