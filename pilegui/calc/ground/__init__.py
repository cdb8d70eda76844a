"""The axial resistance of a pile in the ground.

Start at `capacity.analyse_pile`. It gathers the ultimate resistances (`evidence`), computed in `resistance`, read from
`load_tests` or typed; reduces them by a format in `safety`; and keeps the least (`limits`).
"""
