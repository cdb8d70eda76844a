"""How much the calc sheets print."""

from typing import Literal, get_args

Depth = Literal["summary", "standard", "full"]
DEPTHS: tuple[Depth, ...] = get_args(Depth)
DESCRIPTIONS: dict[Depth, str] = {
    "summary": "Every result and utilisation, with no working.",
    "standard": "The governing check of each kind is worked, as is each that fails. The rest are tabulated.",
    "full": "Every check is worked from its inputs.",
}
