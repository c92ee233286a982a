"""The mathematics, with no input or output. Start reading at `methods/lemke_howson`.

Each folder imports only those before it: `games`, `families` of generated games, exact `pivoting`, the
compiled `kernel`, the `methods` that find one equilibrium, `stepping` through them, and listing `equilibria`.
"""
