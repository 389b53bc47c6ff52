"""Distances in large, nearly planar graphs, within a factor of 1 + epsilon.

>>> import keyportal
>>> oracle = keyportal.build((["a", "b"], ["b", "c"], [1.5, 2.0]), epsilon=0)
>>> oracle.distance("a", "c")
3.5
"""

from keyportal._building import build, open
from keyportal._graphs import AsymmetryWarning
from keyportal._locations import Locations
from keyportal._names import SkippedWarning
from keyportal._native import version as __version__
from keyportal._oracle import Oracle
from keyportal._rasters import Friction, OccupancyMap, Terrain
from keyportal._results import Found, Info, Matches, Route, Travel, Verification
from keyportal._targets import Targets
from keyportal._turns import Turns
from keyportal._updater import Updater

__all__ = [
    "AsymmetryWarning",
    "Found",
    "Friction",
    "Info",
    "Locations",
    "Matches",
    "OccupancyMap",
    "Oracle",
    "Route",
    "SkippedWarning",
    "Targets",
    "Terrain",
    "Travel",
    "Turns",
    "Updater",
    "Verification",
    "__version__",
    "build",
    "open",
]
