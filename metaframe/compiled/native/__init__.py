"""All that touches numba. Imported only when something must be compiled or loaded."""
