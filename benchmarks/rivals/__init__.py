"""The general solvers that Lexitour is measured against, each with the best model found for it."""
