"""`python -m checkers` is the `grouptest` command."""

import sys

from checkers.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
