"""Certified solvers by multiplicative weights, for arrays and for your own oracle."""

from ._arrays import Reals
from ._library import Error, InputError
from ._oracle import Atom, Oracle
from ._problems import bmatch, cover, flow, game, lp, maxcut, pack
from ._result import Progress, Result
from ._solve import solve

__all__ = [
    "Atom",
    "Error",
    "InputError",
    "Oracle",
    "Progress",
    "Reals",
    "Result",
    "bmatch",
    "cover",
    "flow",
    "game",
    "lp",
    "maxcut",
    "pack",
    "solve",
]
