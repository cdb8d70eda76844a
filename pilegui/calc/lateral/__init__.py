"""Piles under lateral load."""
