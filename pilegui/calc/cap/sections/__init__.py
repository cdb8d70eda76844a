"""The critical sections and perimeters of a cap, and the forces on them."""
