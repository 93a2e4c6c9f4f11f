"""Names for the array types that pass between modules."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[np.object_]
if TYPE_CHECKING:
    Matrix: TypeAlias = csr_array[np.float64, tuple[int, int]]
else:
    Matrix = csr_array

# One property of every node or edge: int64 or bool when complete, float64 with NaN for a gap, otherwise
# Python objects (text, or whole numbers and booleans with gaps) with None for a gap.
Column: TypeAlias = NDArray[Any]
