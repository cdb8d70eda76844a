"""From ultimate resistances to those that meet the loads, with a file for each safety format."""
