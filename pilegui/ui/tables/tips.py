"""The meaning and usual range of inputs that several tables share, by the field's name."""

TIPS = {
    "fc": "Cylinder strength, f′c or fck; usually 25 to 50 MPa (3000 to 7000 psi).",
    "fy": "Of the steel; usually 420 or 500 MPa (60 ksi).",
    "thickness": "Overall; usually 2 to 4 pile widths.",
    "width": "Overall. A beam needs the piles' width, any stagger, and 100 to 150 mm (4 to 6 in) each side.",
    "depth": "Overall; usually 0.6 to 1.5 m (2 to 5 ft).",
    "link_spacing": "Along the beam; usually 100 to 400 mm (4 to 16 in).",
    "pile_module": "Each pile is moved to the nearest whole number of this from the start.",
    "position": "On the site plan.",
    "fill_unit_weight": "Usually 18 to 21 kN/m³ (110 to 130 pcf).",
    "min_spacing_ratio": "Between pile centres; usually 2.5 to 3.",
    "min_edge_clearance": "From a pile's face to the cap's edge; usually 100 to 230 mm (4 to 9 in).",
    "buoyancy_factor": "On the water's uplift in strength combinations; 1 to 1.6.",
}
