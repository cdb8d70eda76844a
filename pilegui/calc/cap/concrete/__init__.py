"""The bars of a cap and the checks of its concrete. The design code supplies the resistances, as `Rules`."""
