"""What several tests share: oracles, random problems, and ways to run the product."""
