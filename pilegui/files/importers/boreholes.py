"""Boreholes and cone tests from an AGS file, with layer values proposed from their tests."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median_low

from pilegui.calc.ground.proposals.descriptions import Ground, describe, kind_for, kind_of
from pilegui.calc.ground.proposals.draft import Draft
from pilegui.calc.ground.proposals.from_log import strength_from_tests, weight_from_tests
from pilegui.files.importers.ags import Entry, Hole, read_groups
from pilegui.files.importers.cone_tables import cone_in
from pilegui.files.importers.cones import with_cone
from pilegui.files.importers.field_values import FULL_DRIVE, Blows, blows_in, is_bare_refusal
from pilegui.files.importers.interview import YES_NO, Interview, Reading, UnreadableError, counted, listed
from pilegui.files.importers.profiles import ask_to_correlate, completed, profile_reading
from pilegui.files.importers.soil_words import ANSWERS, LEAST_N_OF_ROCK, NO_STRENGTH, offer_soil, soil_key
from pilegui.files.importers.source import Source
from pilegui.files.importers.water import water_in
from pilegui.model.faults import reason
from pilegui.model.imported import BoreholeLog, Spt
from pilegui.model.project import Project
from pilegui.model.soil import GroundKind, Layer, Soil, SoilProfile
from pilegui.units.kinds import ANGLE, LENGTH, PRESSURE, RATIO, STRESS, UNIT_WEIGHT, Kind
from pilegui.units.parse import Quantity, quantity_of

_LEGENDS: dict[str, Soil] = {"2": "clay", "3": "silt", "4": "sand", "5": "sand", "6": "clay", "7": "sand", "8": "rock"}
_FINES_SIEVES = (0.06, 0.075)
"""The range of the sieve, in mm, that the standards define fines by."""
_NOT_LOGGED = Entry(0, {}, {})
_TOLERANCE = 0.005


def read_boreholes(source: Source, project: Project, interview: Interview) -> Reading:
    holes: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    groups = read_groups(source)
    for group, entries in groups.entries.items():
        for entry in entries:
            holes[entry.text("LOCA_ID")][group].append(entry)
    logged = sorted(name for name, hole in holes.items() if hole["GEOL"] or hole["SCPT"])
    if not logged:
        raise UnreadableError("This AGS file describes no strata: it has no rows in the group GEOL, and no cone test.")
    if unlogged := sorted(set(holes) - set(logged)):
        interview.warn(f"Left out for having no strata: {listed(unlogged)}.")
    interview.expect(f"hole.{name}" for name in logged)
    interview.expect(soil_key(entry.text("GEOL_DESC")) for entry in groups.entries["GEOL"])
    correlate = ask_to_correlate(interview, default=not groups.entries["GEOL"])
    chosen = [name for name in logged if interview.offer(f"hole.{name}", name, YES_NO, "yes", "Holes") == "yes"]
    if not chosen:
        raise UnreadableError("No hole is chosen.")
    profiles = []
    for name in chosen:
        try:
            profiles.append(_profile(name, holes[name], interview))
        except UnreadableError:
            raise
        except ValueError as error:
            raise UnreadableError(f"Hole “{name}” has a value that cannot be used. {reason(error)}") from error
    is_struck = any(profile.log and profile.log.water_strikes for profile in profiles)
    profiles = completed(profiles, correlate, interview)
    if silent := [profile.name for profile in profiles if profile.water_depth is None and not profile.dry]:
        interview.warn(f"No water is recorded in {listed(silent)}: taken as dry. Type the design water depth.")
    if dry := [profile.name for profile in profiles if profile.dry]:
        interview.warn(f"Logged as dry when it was bored: {listed(dry)}. Water may stand higher in other seasons.")
    if is_struck:
        interview.warn("The water depth is the highest level met in boring, which is not a design water table.")
    if refusals := sum(test.refusal for profile in profiles if profile.log for test in profile.log.spt):
        interview.warn(f"{counted(refusals, 'SPT refusal')}: kept at the blows counted, not extrapolated.")
    if groups.unused:
        interview.warn(f"Groups not used: {listed(groups.unused)}.")
    cones = sum(bool(profile.cone) for profile in profiles)
    summary = f"AGS boreholes: {counted(len(profiles), 'hole')}" + f", with {counted(cones, 'cone test')}" * bool(cones)
    return profile_reading(f"{summary}.", profiles, project)


def _si(value: float | None, kind: Kind) -> Quantity | None:
    return None if value is None else quantity_of(value, kind, "SI")


def _profile(name: str, hole: Hole, interview: Interview) -> SoilProfile:
    strata = _strata(name, hole["GEOL"], interview)
    place, water = hole["LOCA"][0] if hole["LOCA"] else _NOT_LOGGED, water_in(name, hole, interview)

    def tests(kind: Kind, *sources: tuple[str, str]) -> list[tuple[Quantity | None, Quantity | None]]:
        found = [test for source in sources for test in _tests(hole, kind, *source, interview)]
        return [(_si(depth, LENGTH), _si(round(value, 2), kind)) for depth, value in sorted(found)]

    strengths = ("TRIT", "TRIT_CU"), ("IVAN", "IVAN_IVAN"), ("LVAN", "LVAN_VNPK")
    log = BoreholeLog.model_validate(
        {
            "easting": _si(place.number(interview, LENGTH, "LOCA_NATE"), LENGTH),
            "northing": _si(place.number(interview, LENGTH, "LOCA_NATN"), LENGTH),
            "level": _si(place.number(interview, LENGTH, "LOCA_GL"), LENGTH),
            "descriptions": [(_si(base, LENGTH), entry.text("GEOL_DESC")[:200]) for base, entry in strata],
            "spt": sorted(filter(None, (_spt(entry, interview) for entry in hole["ISPT"])), key=lambda t: t.depth),
            "su": tests(PRESSURE, *strengths),
            "phi": tests(ANGLE, ("TREG", "TREG_PHI"), ("SHBG", "SHBG_PHI")),
            "unit_weight": tests(UNIT_WEIGHT, ("LDEN", "LDEN_BDEN"), ("TRIT", "TRIT_BDEN")),
            "ucs": tests(STRESS, ("RUCS", "RUCS_UCS")),
            "rqd": _percentages(_core_quality(hole, interview)),
            "fines": _percentages(_fines(hole, interview)),
            "water_strikes": [(_si(struck, LENGTH), _si(rose, LENGTH)) for struck, rose in water.strikes],
        }
    )
    ratios = (entry.number(interview, RATIO, "ISPT_ERAT") or 0 for entry in hole["ISPT"])
    energy = min((each for each in ratios if 20 <= each <= 100), default=None)
    layers, top = [], 0.0
    for base, entry in strata:
        counts = [test.blows for test in log.spt if top <= test.depth < base and test.blows is not None]
        soil, weak, _ = _ground(name, entry, counts, interview)
        if weak:
            interview.warn("Fill, topsoil, peat and unnamed soil get no strength. Where no soil is named, it is sand.")
        layer = Layer.model_validate({"bottom": _si(base, LENGTH), "soil": soil or "sand"})
        draft = Draft(layer.changed(kind=kind_for(entry.text("GEOL_DESC"), Ground(soil, weak)) or _coded(entry, weak)))
        weight_from_tests(draft, log, (top, base))
        if soil and not weak:
            strength_from_tests(draft, log, (top, base), energy)
        layers.append(draft.result())
        top = base
    depth = min((depth for strike in log.water_strikes for depth in strike if depth is not None), default=None)
    whole = Draft(SoilProfile(name=name, dry=water.dry, layers=tuple(layers), log=log))
    whole.offer("water_depth", depth, "The highest level met in boring, which is not a design water table")
    profile = whole.result().changed(spt_energy=energy)
    return _with_its_cone(profile, hole, interview) if hole["SCPT"] else profile


def _with_its_cone(profile: SoilProfile, hole: Hole, interview: Interview) -> SoilProfile:
    """A logged hole is still of use without its cone test."""
    try:
        return with_cone(profile, cone_in(profile.name, hole, interview), interview)
    except UnreadableError as error:
        if not profile.layers:
            raise
        interview.warn(f"The cone test of {profile.name} is left out. {error}")
        return profile


def _coded(stratum: Entry, weak: bool) -> GroundKind | None:
    """What the legend's code says of ground that is given no strength."""
    legend, kinds = stratum.text("GEOL_LEG"), dict[str, GroundKind]({"1": "made ground", "6": "peat"})
    return kinds.get(legend[0]) if weak and legend.isdigit() and len(legend) == 3 else None


def _percentages(tests: Iterable[tuple[float | None, float | None]]) -> list[tuple[Quantity | None, float]]:
    known = {(depth, value) for depth, value in tests if depth is not None and value is not None}
    return [(_si(depth, LENGTH), value) for depth, value in sorted(known) if 0 <= depth <= 1000 and 0 <= value <= 100]


def _core_quality(hole: Hole, interview: Interview) -> Iterator[tuple[float | None, float | None]]:
    for entry in hole["CORE"]:
        top, base = (
            entry.number(interview, LENGTH, "CORE_TOP"),
            entry.number(interview, LENGTH, "CORE_BASE", "CORE_BOT"),
        )
        yield top if top is None or base is None else (top + base) / 2, entry.number(interview, RATIO, "CORE_RQD")


def _fines(hole: Hole, interview: Interview) -> Iterator[tuple[float | None, float | None]]:
    for entry in hole["GRAG"]:
        yield entry.number(interview, LENGTH, "SPEC_DPTH", "SAMP_TOP"), entry.number(interview, RATIO, "GRAG_FINE")
    for entry in hole["GRAT"]:
        if _FINES_SIEVES[0] <= (entry.number(interview, RATIO, "GRAT_SIZE") or 0) <= _FINES_SIEVES[1]:
            yield entry.number(interview, LENGTH, "SPEC_DPTH", "SAMP_TOP"), entry.number(interview, RATIO, "GRAT_PERP")


def _ground(hole: str, stratum: Entry, counts: Sequence[float], interview: Interview) -> Ground:
    """Where the words leave a doubt the user may choose. Ground that is `weak` here gets no strength."""
    description, legend = stratum.text("GEOL_DESC"), stratum.text("GEOL_LEG")
    ground = describe(description)
    digit = legend[0] if legend.isdigit() and len(legend) == 3 else ""
    coded = Ground(_LEGENDS.get(digit), weak=digit in ("1", "6")) if digit else describe(legend)
    soft = bool(counts) and median_low(counts) < LEAST_N_OF_ROCK
    if ground and ground.weak:
        return ground._replace(soil=ground.soil or (coded.soil if coded and coded.soil != "rock" else None))
    if ground and ground.soil and not (ground.soil == "rock" and (soft or ground.weathered)):
        return ground
    if ground and ground.soil:
        doubt = "some rock is weathered, loose or bedded with soil, or has an SPT N under 50"
        chalk = "Weak or weathered chalk is taken as rock, under the rules for chalk"
        cause = chalk if kind_of(description) == "chalk" else f"{hole}: {doubt}"
        interview.warn(f"{cause}. Choose a soil if it behaves as one.")
        default = "rock"
    elif coded and coded.soil and not coded.weak and not (ground and coded.soil == "rock"):
        default = coded.soil
    else:
        default = NO_STRENGTH
    soil = ANSWERS[(description and offer_soil(description, default, interview)) or default]
    return Ground(soil) if soil else Ground(coded.soil if coded and coded.weak else None, weak=True)


def _strata(name: str, entries: list[Entry], interview: Interview) -> list[tuple[float, Entry]]:
    """A gap in the log, or a depth that is logged as two soils, becomes a layer that has no description."""
    spans = []
    for entry in entries:
        top, base = (entry.number(interview, LENGTH, heading) for heading in ("GEOL_TOP", "GEOL_BASE"))
        if top is None or base is None or base - top < 0.001:
            interview.skipped["strata without a top, a base or any thickness"] += 1
        else:
            spans.append((top, base, entry))
    spans.sort(key=lambda span: span[:2])
    slices = []
    for upper, lower in pairwise(sorted({0.0, *(max(depth, 0.0) for span in spans for depth in span[:2])})):
        interview.progress(0)
        here = [entry for top, base, entry in spans if top <= upper and lower <= base]
        if len(here) == 1:
            slices.append((lower, here[0]))
        elif lower - upper > _TOLERANCE:
            fault = f"overlap at {upper:g}" if here else f"leave a gap at {lower:g}"
            interview.warn(f"{name}: the strata {fault} m.")
            alike = len({describe(entry.text("GEOL_DESC")) for entry in here}) == 1
            slices.append((lower, here[0] if alike else _NOT_LOGGED))
    return [list(run)[-1] for _, run in groupby(slices, lambda each: each[1].line)]


def _tests(hole: Hole, kind: Kind, group: str, heading: str, interview: Interview) -> list[tuple[float, float]]:
    found = []
    for entry in hole[group]:
        depth = entry.number(interview, LENGTH, f"{group}_DPTH", "SPEC_DPTH", "SAMP_TOP")
        value = entry.number(interview, kind, heading)
        if value is None and heading == "TRIT_CU":
            deviator = entry.number(interview, kind, "TRIT_DEVF")
            value = None if deviator is None else deviator / 2
        if depth is not None and value is not None:
            found.append((depth, value))
        elif heading != "TRIT_BDEN":
            interview.skipped["tests without a depth or a result"] += 1
    return found


def _spt(entry: Entry, interview: Interview) -> Spt | None:
    depth, report = _si(entry.number(interview, LENGTH, "ISPT_TOP"), LENGTH), entry.text("ISPT_REP")[:200]
    if depth is None:
        interview.skipped["tests without a depth or a result"] += 1
        return None
    written, reported = entry.text("ISPT_NVAL"), blows_in(report)
    if not reported and (leading := re.match(r"(?:N ?[=>]? ?|> ?)?(\d+)", report)) and not written:
        reported = Blows(float(leading[1]), refusal=True)
    stated = blows_in(written)
    driven = [entry.number(interview, RATIO, f"ISPT_PEN{part}") for part in "3456"]
    stopped = any(each and each.refusal for each in (stated, reported)) or 0 < sum(filter(None, driven)) < FULL_DRIVE
    stopped = stopped or is_bare_refusal(written) or is_bare_refusal(report) or written.startswith(">")
    blows = stated.n if stated else None if is_bare_refusal(written) else entry.number(interview, RATIO, "ISPT_NVAL")
    if blows is None:
        main = entry.number(interview, RATIO, "ISPT_MAIN")
        blows = main or (reported.n if reported else main)
        # A blank N beside counted blows is how most logs mark a drive that was not finished.
        stopped = stopped or (bool(blows) and not reported)
        if main == 0 and not reported and not any(driven):  # A test that was never driven has no N, not N = 0.
            blows = None
    return Spt(depth=depth, blows=blows, refusal=stopped, report=report or (written[:200] if stopped else "") or None)
