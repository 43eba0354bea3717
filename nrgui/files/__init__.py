"""Plan files. No Qt."""

from nrgui.core.document.plan import Plan
from nrgui.files.reading import read_plan
from nrgui.files.writing import write_plan

__all__ = ["Plan", "read_plan", "write_plan"]
