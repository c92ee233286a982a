"""All that numba compiles, in a folder for each kernel.

`compiling` builds and caches them, and `vectors` gives them SIMD arithmetic. Importing any of these loads
numba, which `cache`, `loading` and `footprint` do not.
"""
