"""The `ledboost` command, as a script."""

import signal
import sys

from ledboost_tools.cli import main

# A test run in the background inherits ignored signals, and the command would respect that.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
sys.exit(main())
