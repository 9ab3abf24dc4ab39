"""Finds where two documents differ in meaning, whatever their formats, units and spelling."""
