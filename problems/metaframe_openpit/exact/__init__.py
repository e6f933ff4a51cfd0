"""The mine as a mixed-integer program on HiGHS: whole, in part, or relaxed to give a bound."""
