"""The codes that only `check` gives, each with its severity and remedy."""

from typing import Literal

RULES: dict[str, tuple[Literal["error", "warning"], str]] = {}
