"""Static load tests."""
