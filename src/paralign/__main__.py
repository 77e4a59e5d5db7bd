"""``python -m paralign``."""

import sys

from paralign.cli import main

if __name__ == "__main__":
    sys.exit(main())
