from collections.abc import Callable

from mahjong_deficiency.models.counts import Counts
from mahjong_deficiency.models.results import Deficiency
from mahjong_deficiency.models.rules import Rules

def fast_deficiency(
    hand: Counts, kb: Counts | None = None, rules: str | Rules = "standard"
) -> Deficiency: ...
def one(hand: bytes, kb: bytes, rules: bytes, /) -> int: ...
def many(
    job: int, hands: object, kbs: object, rules: bytes, numbers: object, tiles: object, /
) -> int: ...
def bind(
    pack_rules: Callable[[str | Rules], bytes],
    slow_deficiency: Callable[..., Deficiency],
    incompletable: float,
    /,
) -> None: ...
def select(name: str, /) -> None: ...
def paths() -> list[str]: ...
