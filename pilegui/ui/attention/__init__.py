"""The one list of what needs attention."""
