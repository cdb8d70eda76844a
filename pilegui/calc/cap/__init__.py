"""One pile cap, in its own axes: its geometry, its forces, and the checks that hold under any design code."""
