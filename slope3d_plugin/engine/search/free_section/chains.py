"""A trial on a section: a chain of straight links that hangs from its head to its exit.

Its genes are how far along the ground each end lies, the fall of each link (radians), and the logarithm of each link's
length. The links are put in order of their fall, so the chain is always concave upward. It is then turned and
stretched to reach from end to end.
"""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import TINY, Array, differences
from ..section.transect import Transect

_ENDS = 2
_SHORTEST_LINK = -6.0  # as a logarithm, against the longest
# The first steps of a search: of the ends, as a share of the way between them; of a fall; and of a length.
_STEPS = 0.1, 0.15, 0.35


def joints(transect: Transect, genes: Array) -> Array:
    """Trials by joints, as station + i·elevation. Under a tension crack, the head is the crack's foot."""
    station = np.interp(genes[:, :_ENDS], transect.path, transect.station)
    ends = station + 1j * (transect.ground_at(station) - [transect.site.crack_depth or 0.0, 0.0])
    falls, lengths = np.split(genes[:, _ENDS:], 2, axis=1)
    lengths = np.maximum(lengths - lengths.max(axis=1, keepdims=True), _SHORTEST_LINK)
    links = np.take_along_axis(np.exp(lengths - 1j * falls), np.argsort(-falls, axis=1), axis=1)
    chain = np.cumsum(links, axis=1)
    return np.hstack([ends[:, :1], ends[:, :1] + chain * (differences(ends) / chain[:, -1:])])


def genes_of(transect: Transect, chains: Array) -> Array:
    """From their joints."""
    links = differences(chains)
    ends = np.interp(chains[:, [0, -1]].real, transect.station, transect.path)
    return np.hstack([ends, -np.angle(links), np.log(np.abs(links) + TINY)])


def with_links(transect: Transect, genes: Array, count: int) -> Array:
    """The same chains, with their links halved until they have so many."""
    chains = joints(transect, genes)
    while chains.shape[1] <= count:
        chains = np.insert(chains, np.arange(1, chains.shape[1]), 0.5 * (chains[:, 1:] + chains[:, :-1]), axis=1)
    return genes_of(transect, chains)


def links_in(genes: Array) -> int:
    return (genes.shape[-1] - _ENDS) // 2


def first_steps(genes: Array) -> Array:
    links, (along, fall, length) = links_in(genes), _STEPS
    steps = np.tile(np.repeat([along, fall, length], [_ENDS, links, links]), (len(genes), 1))
    steps[:, :_ENDS] *= differences(genes[:, :_ENDS])
    return steps
