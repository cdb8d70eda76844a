"""Beams on piles."""
