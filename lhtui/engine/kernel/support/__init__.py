"""The kernel of support enumeration. `methods/support` is the same search in exact arithmetic.

`pairs` goes through the pairs of supports and skips those with a dominated strategy. `feasibility` tests a
pair in floats, and accepts the verdict only with a certificate that holds with every rounding error at its
worst. `entry` joins the two.
"""
