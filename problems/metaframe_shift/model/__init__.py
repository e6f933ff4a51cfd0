"""A mine, a plan for its shift, and the cost and the limits of a plan."""
