"""The ultimate axial resistance of a pile, with a file for each method."""
