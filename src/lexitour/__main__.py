"""`python -m lexitour`, the same as the command `lexitour`."""

import sys

from lexitour.cli import main

if __name__ == "__main__":
    sys.exit(main())
