"""Reinforcement details of caps and beams, and the bending schedule, for the drawing set."""
