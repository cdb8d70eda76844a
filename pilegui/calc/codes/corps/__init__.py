"""The Army Corps' EM 1110-2-2906. A pile type chooses it, whatever the project's code."""
