"""All that numba compiles, in a folder for each kernel, and `polytope/`, on which they are built.

`compiling` and `lowering` build them, `vectors` gives them SIMD arithmetic, and `records` holds what they
share with Python. Importing any of these loads numba, which `cache`, `loading` and `footprint` do not.
"""
