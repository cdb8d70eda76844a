"""Whole jobs, done in the window with real mouse and key events, for the tests and the self-test."""
