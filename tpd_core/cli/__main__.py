"""`python -m tpd_core.cli`, for where the `tpd` script is not on the path."""

import sys

from tpd_core.cli import main

if __name__ == "__main__":
    sys.exit(main())
