"""ACI 318, editions 1989, 2014, 2019 and 2025. Empirical clauses run in pounds and inches, whatever the display."""
