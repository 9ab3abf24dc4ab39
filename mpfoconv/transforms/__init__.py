"""The same meaning in other terms, for a format that lacks the original ones."""
