"""One module for each command, with `add_arguments(parser)` and `run(args)`."""

BOARD_HELP = "a board file, the folder that holds it, or the name of a bundled board"
