"""``python -m spherecast``."""

import sys

from spherecast._cli import main

if __name__ == "__main__":
    sys.exit(main())
