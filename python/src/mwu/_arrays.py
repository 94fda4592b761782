"""From what users have to the arrays that C takes, and back."""

from typing import Any

import numpy as np
import numpy.typing as npt

from ._library import InputError, ffi

Reals = npt.NDArray[np.float64]


def to_reals(name: str, values: Any, count: int | None = None) -> Reals:
    """A contiguous vector. A single number stands for `count` of itself."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}: {values!r:.60}")
    if array.ndim == 0 and count is not None:
        array = np.full(count, array)
    if array.ndim != 1 or count not in (None, len(array)):
        wanted = "be a vector" if count is None else f"have the shape ({count},)"
        raise InputError(f"{name} must {wanted}, but has the shape {array.shape}")
    return np.ascontiguousarray(array, np.float64)


def to_sparse(name: str, matrix: Any, layout: str) -> Any:
    """A copy in SciPy's layout of that name, with repeated entries added up."""
    import scipy.sparse

    given = matrix if scipy.sparse.issparse(matrix) else np.asarray(matrix)
    if given.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {given.dtype}")
    if given.ndim != 2 or max(given.shape) >= 2**31 - 1:
        raise InputError(f"{name} must be a matrix of under 2^31 rows and columns: {given.shape}")
    made = getattr(scipy.sparse, f"{layout}_array")(given.astype(np.float64))
    made.sum_duplicates()
    made.eliminate_zeros()
    return made


def fill(kind: str, members: dict[str, Any]) -> tuple[Any, list[Any]]:
    """A C structure, and the arrays that must live as long as it is used."""
    structure, kept = ffi.new(f"{kind} *"), []
    types = {"double": np.float64, "int32_t": np.int32, "int64_t": np.int64, "uint8_t": np.uint8}
    for name, field in ffi.typeof(kind).fields:
        value = members.get(name)
        if value is not None and field.type.kind == "pointer":
            item = field.type.item.cname
            value = ffi.from_buffer(f"{item}[]", np.ascontiguousarray(value, types[item]))
            kept.append(value)
        if value is not None:
            setattr(structure, name, value)
    return structure, kept


def copy_out(pointer: Any, count: int) -> Any:
    """A NumPy copy of a C array; None for NULL."""
    if not pointer:
        return None
    item = ffi.typeof(pointer).item
    kind = {"double": np.float64, "int32_t": np.int32, "int64_t": np.int64}[item.cname]
    return np.frombuffer(ffi.buffer(pointer, count * ffi.sizeof(item)), kind).copy()
