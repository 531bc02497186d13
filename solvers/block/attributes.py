"""The type of a quasi-decomposition, and how the types of different blocks join."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from mahjong_deficiency.solvers.block.bags import each, meld_seeds, singles
from mahjong_deficiency.solvers.block.decompositions import QuasiDecomposition, Shape


class Type(NamedTuple):
    """The seven attributes that the cost of a quasi-decomposition depends on."""

    melds: int = 0  # m
    pmelds: int = 0  # n: pchows and pairs
    pairs: int = 0  # p: pairs that may be the eye
    eyes: int = 0  # e: pairs that must be the eye
    remainder_eye: bool = False  # re: a spare tile and the KB make a pair
    remainder_meld: bool = False  # rm: a spare tile and the KB make a meld
    conflict: bool = False  # em: they make either, but not both


Typed: TypeAlias = tuple[Type, QuasiDecomposition]

# Making a named tuple is slow, and there are only some hundreds of types.
_type = lru_cache(maxsize=4096)(Type)


def type_of(decomposition: QuasiDecomposition) -> Type:
    """Return the type of a local quasi-decomposition."""
    shape, remainder, kb = decomposition
    spare = singles(remainder)
    eye_seeds = spare & singles(kb)
    remainder_meld = bool(spare & meld_seeds(kb))
    conflict = remainder_meld and bool(eye_seeds) and not shape.eyes
    if conflict:
        for eye in each(eye_seeds):
            if singles(remainder - eye) & meld_seeds(kb - eye):
                conflict = False
                break
    return _type(*shape, bool(eye_seeds), remainder_meld, conflict)


@lru_cache(maxsize=1 << 15)
def join(one: Type, other: Type, needed: int) -> Type | None:
    """Return the type of two blocks' quasi-decompositions together, or None if there is no room."""
    melds, pmelds = one.melds + other.melds, one.pmelds + other.pmelds
    pairs, eyes = one.pairs + other.pairs, one.eyes + other.eyes
    if eyes > 1 or melds + pmelds > needed + min(pairs, 1):
        return None
    return _type(
        melds,
        pmelds,
        pairs,
        eyes,
        one.remainder_eye or other.remainder_eye,
        one.remainder_meld or other.remainder_meld,
        (one.conflict and not (other.remainder_eye or other.remainder_meld))
        or (other.conflict and not (one.remainder_eye or one.remainder_meld)),
    )


def join_all(ones: Iterable[Type], others: frozenset[Type], needed: int) -> frozenset[Type]:
    """Join two type sets."""
    return frozenset(both for a in ones for b in others if (both := join(a, b, needed)))


@lru_cache(maxsize=1 << 12)
def strongest(types: frozenset[Type]) -> frozenset[Type]:
    """Drop each type that another beats, whatever the two are joined with.

    This holds under the supply check, where a type's eye is already picked.
    """
    rivals: dict[tuple[int, int], list[Type]] = {}
    for one in sorted(types, key=_strength, reverse=True):
        kept = rivals.setdefault((one.melds + one.pmelds, one.eyes), [])
        for rival in kept:
            if _has_the_seeds_of(rival, one):
                break
        else:
            kept.append(one)
    return frozenset(one for kept in rivals.values() for one in kept)


def strongest_examples(
    by_shape: Iterable[tuple[Shape, Iterable[QuasiDecomposition]]],
) -> tuple[frozenset[Type], tuple[Typed, ...]]:
    """Return a block's strongest types with an example each, given the most melds first."""
    examples: dict[Type, QuasiDecomposition] = {}
    unbeatable = set()
    for shape, decompositions in by_shape:
        rivals = shape.melds + shape.pmelds, shape.eyes
        for decomposition in decompositions if rivals not in unbeatable else ():
            examples.setdefault(one := type_of(decomposition), decomposition)
            # Nothing later beats a type whose remainder can begin any group.
            if one.remainder_meld and (one.eyes or (one.remainder_eye and not one.conflict)):
                unbeatable.add(rivals)
                break
    kept = strongest(frozenset(examples))
    return kept, tuple([(one, example) for one, example in examples.items() if one in kept])


def _strength(one: Type) -> tuple[int, bool, bool, bool]:
    return one.melds, one.remainder_meld, one.remainder_eye, not one.conflict


def _has_the_seeds_of(rival: Type, one: Type) -> bool:
    """Whether the rival's remainder can begin all the groups that this type's can."""
    if one.remainder_meld and not rival.remainder_meld:
        return False
    if one.eyes or not one.remainder_eye:
        return True
    return rival.remainder_eye and (one.conflict or not one.remainder_meld or not rival.conflict)
