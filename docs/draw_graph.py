"""Draw the running example's graph, as graph.png beside this file. Needs the `plot` extra."""

from pathlib import Path

import networkx as nx
from matplotlib.figure import Figure

from mahjong_deficiency.graphs.connectivity import connectivity_graph
from mahjong_deficiency.models.position import read_position
from mahjong_deficiency.models.tiles import NAMES

position = read_position("146789m1236678p", "2888m2223344555566777889p347889s")
graph = connectivity_graph(position.hand, position.kb)
places = {kind: (kind, kind % 2) for kind in graph}
figure = Figure(figsize=(8, 1.8), layout="constrained")
axes = figure.add_subplot(ylim=(-0.5, 1.5))
block_of = {kind: n for n, block in enumerate(nx.connected_components(graph)) for kind in block}
nx.draw(
    graph,
    places,
    axes,
    labels={kind: NAMES[kind][0] * position.hand[kind] + NAMES[kind][1] for kind in graph},
    node_color=[block_of[kind] for kind in graph],
    node_size=750,
    cmap="Pastel1",
    vmax=9,
)
figure.savefig(Path(__file__).with_name("graph.png"), dpi=100)
