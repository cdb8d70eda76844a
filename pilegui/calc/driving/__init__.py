"""Piles under the hammer."""
