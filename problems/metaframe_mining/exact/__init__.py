"""Build mixed-integer programs, and solve them with HiGHS."""
