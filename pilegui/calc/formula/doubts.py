"""Every rule or constant that has not been confirmed against its source."""

from enum import StrEnum


class SourceDoubt(StrEnum):
    """Put one at the end of the note or the remark that it concerns. The calc sheets move it to the design basis.

    Each must therefore make sense alone.
    """

    MEYERHOF = (
        "Meyerhof's limits of 100 and 50 kPa on the shaft, and of 300 N in silt, are not confirmed against his paper."
    )
    DRILLED_SHAFT = "O'Neill and Reese's constants are not confirmed against FHWA's report."
    CHALK = "The limits on a shaft in chalk, and on the toe's working stress, are not confirmed against CIRIA C574."
    ROCK = "The factor of 2.5 on the rock's strength is not confirmed against the paper."
    BELL = "The factor on a bell in tension is not confirmed against AASHTO."
    HELICAL = "A helical pile's Nq and K at rest in sand are not confirmed against a standard."
    TORQUE = "The default torque factor is not confirmed against ICC-ES AC358."
    TORQUE_SAFETY = "The factor of safety of a helical pile whose torque is checked is not confirmed against the IBC."
    KOPPEJAN_TENSION = "The friction in tension over that in compression is not confirmed against NEN 9997-1."
    GLOBAL_FACTORS = "The default factors of safety are not confirmed against the Corps' manual."
    UK_FACTORS = (
        "The UK factors are from secondary sources: those on tension and the correlation factors are not confirmed "
        "against the annex."
    )
    NEN_TENSION = "The factor of 1.35 in tension is not confirmed against NEN 9997-1."
    SMALL_GROUP = "The 20 % for a small group is not confirmed against AASHTO."
    STRAND_BOND = "The bond of unstressed strand is not confirmed against tests."
    SLENDER_CONCRETE = "The reduction for slenderness is not confirmed against ACI 543R."
    SLENDER_TIMBER = "The column factor, and the 2.74 on the buckling load, are not confirmed against the NDS."
    SOFT_CLAY = (
        "Clay's spring of 67 su, and the 12 kPa (250 psf) below which buckling is checked, are not confirmed against "
        "their sources."
    )
    DRIVING_LIMITS = "The limits in driving are the usual ones, not confirmed against the project's specification."
    STEEL_LIMIT = "Confirm the IBC's limit for your edition: before 2021 it was 16 ksi without tests."
