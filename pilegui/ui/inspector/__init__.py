"""What is selected: its properties, and what can be done to it."""
