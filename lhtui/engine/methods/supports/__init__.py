"""The support search: `pairs` lists the pairs of supports, `feasibility` tests one, and `search` runs it."""
