"""Convert units, quantities and equations between MPFO, CellML, SBML, LEMS, YAML and tables."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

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
_NAMES_BY_MODULE = {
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
        Template Text Tolerance Transformed Unit UnitDefinition Value Variable
        Compartment Constraint FunctionDefinition InitialAssignment NetworkReaction Parameter
        ReactionNetwork Species SpeciesReference Assignment Event""",
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_MODULE_OF)

    # The first import of the subpackage `diff` binds its name here, which would hide the function
    # `diff`. So the subpackage is imported now, and its name deleted.
    import_module("mpfoconv.diff")
    del globals()["diff"]

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'mpfoconv' has no attribute '{name}'")
        return getattr(import_module(f"mpfoconv.{_MODULE_OF[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
