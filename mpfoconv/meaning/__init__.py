"""Where two documents differ in meaning, whatever their formats, units and spelling."""

from mpfoconv.meaning.documents import computed_differences, differences
from mpfoconv.meaning.report import Difference

__all__ = ["Difference", "computed_differences", "differences"]
