"""Deadweight, loading conditions, and the balance of weights against the hull's displacement."""

from lightship.deadweight.balance import Balance
from lightship.deadweight.conditions import LoadingCondition
from lightship.deadweight.defaults import default_plan
from lightship.deadweight.loads import Load
from lightship.deadweight.plan import DeadweightPlan
from lightship.deadweight.review import Flag
from lightship.deadweight.study import DeadweightStudy, work_deadweight

__all__ = [
    "Balance",
    "DeadweightPlan",
    "DeadweightStudy",
    "Flag",
    "Load",
    "LoadingCondition",
    "default_plan",
    "work_deadweight",
]
