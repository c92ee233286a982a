"""The work behind the method `mip`: HiGHS proposes supports in floats, and exact arithmetic decides.

`formulation` states the program, `simplex` makes a pair of supports exact, and `search` joins the two.
"""
