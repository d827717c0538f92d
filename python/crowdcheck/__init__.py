"""A statistical model checker for walking crowds."""

from . import _native
from ._check import CheckReport, MonitorReport, MonitorResult, Result, Search, check, monitor
from ._error import Error, InputWarning
from ._forecast import Groups, Occupancy, Prediction, infer_groups, occupancy, predict
from ._inputs import Scene, Tracks
from ._native import instruction_sets, use_instruction_set
from ._plan import Advice, Planner, PlanOptions, plan

__version__: str = _native.version
__all__ = [
    "Advice", "CheckReport", "Error", "Groups", "InputWarning", "MonitorReport", "MonitorResult", "Occupancy",
    "PlanOptions", "Planner", "Prediction", "Result", "Scene", "Search", "Tracks", "check", "infer_groups",
    "instruction_sets", "monitor", "occupancy", "plan", "predict", "use_instruction_set",
]
