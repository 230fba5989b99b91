"""The `lull` command, which is also `python -m lull`."""

import signal
import sys

from . import _lull


def main() -> None:
    # Python's own handler would not see Ctrl+C until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_lull.command(["lull", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
