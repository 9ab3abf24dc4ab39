"""Functions over the model: units, connections, evaluation, dimensions and comparison."""
