"""The interfaces, the run and its result. Depends on nothing else in the framework."""
