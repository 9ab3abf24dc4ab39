"""Annotations: the difference between a document and what a format can say of it.

A writer restates a document in its format's terms. What its reader would make of that is the
*base*. `delta` describes the document as changes to the base, pointing at the base's numbers
and equations instead of copying them, and `restore` applies those changes again.
"""
