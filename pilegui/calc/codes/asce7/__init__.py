"""ASCE 7, Minimum Design Loads and Associated Criteria for Buildings and Other Structures."""
