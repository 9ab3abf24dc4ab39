"""Lowers LEMS's types and instances to components. `model` runs the steps in order.

1. `roots` chooses the instances that make up the model.
2. `tree` and `structure` expand them into a tree of nodes, one for each running copy.
3. `variables` gives each node a component, `dynamics` its equations, and `events` its events.
4. `conditions` turns the events that are really formulas or bounds into those.
"""
