"""`python -m lhtui`."""

import sys

from lhtui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
