"""What the commands share."""

ALL_PASS, NOT_ALL_PASS, UNUSABLE = 0, 1, 2
INTERRUPTED = 130
