"""The exit statuses that every subcommand shares."""

OK = 0
FAILED = 1  # A lemma failed, a set was misidentified, or a required claim does not hold.
BAD_INPUT = 2
UNKNOWN = 3  # Something stayed undecided.
INTERRUPTED = 130
BROKEN_PIPE = 141
