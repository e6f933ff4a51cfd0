"""The parts of the default search, which treats identical trucks as one pool of time.

`reannealing` is the search, `resite` and `exact_polish` its local searches, and `siting` its
constructor.
"""
