"""Play a plan with queues, to see what it delivers."""
