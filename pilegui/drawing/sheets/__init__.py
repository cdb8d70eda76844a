"""The drawing set: views to scale on titled sheets, described once for the PDF, the DXF and the window."""
