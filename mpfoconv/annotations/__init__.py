"""Annotations record what an output format cannot say of a document.

A writer fits a document to its format. What that format's reader would make of the result is the
*base*. `delta` describes the original document as changes to the base, pointing at the base's
numbers and equations instead of copying them, and `restore` applies those changes again.
"""
