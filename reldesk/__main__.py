"""`python -m reldesk`."""

import sys

from reldesk.cli import main

if __name__ == "__main__":
    sys.exit(main())
