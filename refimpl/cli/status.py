"""The command's exit statuses."""

SUCCESS = 0
FAILURE = 1
"""A request or a comparison failed."""
NOT_CARRIED_OUT = 2
"""The command itself could not be carried out."""
INTERRUPTED = 130
"""By Ctrl-C or SIGTERM."""
