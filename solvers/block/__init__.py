"""The block algorithm of Yan, Li and Li, repaired so that it keeps its promise.

================  ==========================================================
module            in the paper
================  ==========================================================
`groups`          KB-blocks (section 5), and their melds and pmelds
`decompositions`  quasi-decompositions of a block (section 4.2)
`attributes`      their 7-attribute types (4.3), and the join (Algorithm 3)
`decide`          the cost of a type (Algorithm 1)
`scratch`         groups made from scratch (4.2)
`algorithm`       the whole (Algorithm 2), repaired and as printed
`confirm`         not there: check a small bound against the real KB
`hopeful`         not there: a first pass that settles most hands
`forms`           not there: void suits, and the other winning forms
================  ==========================================================
"""

from mahjong_deficiency.solvers.block.algorithm import is_exact
from mahjong_deficiency.solvers.block.forms import deficiency, printed_deficiency

__all__ = ["deficiency", "is_exact", "printed_deficiency"]
