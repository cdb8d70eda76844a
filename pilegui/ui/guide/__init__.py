"""The way through a job: its basis, its first layout, and the strip that shows each step."""
