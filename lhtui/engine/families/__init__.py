"""Families of generated games, each game named by a spec such as `covariant:50,rho=-0.7,seed=1,index=4711`.

`family` says what a family declares, and `registry` lists them all and reads specs. The families in `drawn`
have independent cells, those in `structured` are built whole, and `exercise` searches for its games. All take
random numbers from `draws`.
"""
