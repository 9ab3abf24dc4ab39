"""Convert units, quantities and equations between MPFO, CellML, LEMS, YAML and datasheets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from mpfoconv.api import *  # noqa: F403
    from mpfoconv.batch import convert_many as convert_many
    from mpfoconv.context import Options as Options
    from mpfoconv.diagnostics import ConversionError as ConversionError
    from mpfoconv.diagnostics import Diagnostic as Diagnostic
    from mpfoconv.diff.report import Difference as Difference
    from mpfoconv.model import *  # noqa: F403
    from mpfoconv.pipeline import Result as Result
    from mpfoconv.pipeline.checking import check as check

# Names are imported on first use, so that the command starts quickly.
_HOMES = {
    "api": "convert convert_value diff dump dumps evaluate load loads parse_unit parse_value",
    "batch": "convert_many",
    "pipeline.checking": "check",
    "context": "Options",
    "diagnostics": "ConversionError Diagnostic",
    "diff.report": "Difference",
    "pipeline": "Result",
    "model": """Apply Array Assertion Binding Complex Component ComponentRef ComponentType
        Connection Dimension Document Entry Equation Expansion Expression Factor Foreign Function
        Group Include Instance Interval Item Member Meta Name Node Number Pair Participant Quantity
        Reaction Ref Relationship Role Scale ScaledUnit Setting Share Slot Sparse Symbol Table
        Template Text Tolerance Transformed Unit UnitDefinition Value Variable""",
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_HOME_OF)

    # Python binds a subpackage's name when it first imports it, which would hide the function
    # `diff`. So that import happens here, and the name is freed again.
    import_module("mpfoconv.diff")
    del globals()["diff"]

    def __getattr__(name: str) -> Any:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'mpfoconv' has no attribute '{name}'")
        return getattr(import_module(f"mpfoconv.{_HOME_OF[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
