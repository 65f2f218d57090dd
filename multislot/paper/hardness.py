"""The reduction behind Theorem 1: from Hamiltonian path to multislot scheduling."""

from typing import TYPE_CHECKING

import numpy as np

from multislot.instance import Instance

if TYPE_CHECKING:
    import networkx as nx


def from_digraph(graph: "nx.DiGraph", penalty: int = 1) -> Instance:
    """Make n jobs that fit in n slots of one machine exactly if there is a Hamiltonian path.

    Parameters
    ----------
    graph : networkx.DiGraph
        Each vertex becomes a job that fills a whole slot, in the graph's order.
    penalty : int, optional
        The setup between two jobs that no arc joins. Along an arc it is 0.

    Returns
    -------
    Instance

    Examples
    --------
    >>> import networkx as nx
    >>> from_digraph(nx.DiGraph([("a", "b")])).setup.tolist()
    [[0, 0], [1, 0]]
    """
    setup = [[0 if graph.has_edge(u, v) else penalty for v in graph] for u in graph]
    ones = np.ones(len(graph), np.int64)
    return Instance(ones, ones, setup=setup, slot_length=1, names=graph)
