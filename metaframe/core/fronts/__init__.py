"""Trade-offs between the terms of an objective: the archive, the methods and the front."""
