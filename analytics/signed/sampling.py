"""Connected samples of a large network."""

from typing import Literal, TypeAlias

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..arrays import Ints
from ..errors import InputError
from ..network import Network
from .undirected import merged

Method: TypeAlias = Literal["frontier", "snowball"]


def connected_sample(
    network: Network, size: int, seed: int, method: Method = "frontier", start: int | None = None
) -> Ints:
    """The positions of ``size`` nodes that hang together, in the order found. Directions and signs play no part.

    The sample grows from ``start``, or else from a uniform node of a component that is large enough. ``frontier``
    follows a uniform edge out of the sample at each step; ``snowball`` goes breadth first, in random order. Both
    favour nodes of high degree. Raises InputError when the component is too small.
    """
    matrix = merged(network).network.adjacency
    component = connected_components(matrix, directed=False)[1]
    reach = np.bincount(component)[component]
    random = np.random.default_rng(seed)
    most = int(reach.max(initial=0) if start is None else reach[start])
    if size > most:
        which = "the largest component" if start is None else f"the component of {network.ids[start]!r}"
        raise InputError(f"a connected sample of {size:,} nodes was asked for, but {which} has only {most:,}")

    # The far end of each edge that has been seen; those before `used` have been followed.
    waiting = [int(random.choice(np.flatnonzero(reach >= size))) if start is None else start]
    found: dict[int, None] = {}
    used = 0
    while len(found) < size:
        place = used + int(random.random() * (len(waiting) - used)) if method == "frontier" else used
        node, waiting[place] = waiting[place], waiting[used]
        used += 1
        if node not in found:
            found[node] = None
            around = random.permutation(matrix.indices[matrix.indptr[node] : matrix.indptr[node + 1]])
            waiting += [other for other in around.tolist() if other not in found]
    return np.array(list(found), dtype=np.int32)
