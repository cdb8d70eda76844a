"""The standards. Each is one folder, and the rest of the program reaches it through `registry`."""
