"""Distances in large, nearly planar, undirected graphs, within a factor of 1 + epsilon.

>>> import keyportal
>>> oracle = keyportal.build((["a", "b"], ["b", "c"], [1.5, 2.0]), epsilon=0)
>>> oracle.distance("a", "c")
3.5
"""

from keyportal._building import build, open
from keyportal._graphs import AsymmetryWarning
from keyportal._native import version as __version__
from keyportal._oracle import Oracle
from keyportal._results import Found, Info, Route, Verification

__all__ = [
    "AsymmetryWarning",
    "Found",
    "Info",
    "Oracle",
    "Route",
    "Verification",
    "__version__",
    "build",
    "open",
]
