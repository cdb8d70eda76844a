"""The job in three dimensions, drawn without a graphics card."""
