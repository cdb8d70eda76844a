"""The settlement of a pile and of a group, and the drag of ground that settles."""
