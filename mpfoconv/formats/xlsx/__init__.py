"""Reads and writes Excel workbooks (.xlsx) with openpyxl."""
