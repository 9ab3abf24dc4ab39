from tests.neuroml.models import core_types

__all__ = ["core_types"]
