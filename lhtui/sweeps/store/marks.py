"""How the files that a sweep writes begin."""

FORMAT = "lhtui-sweep"
DOCUMENT_START = f'{{"format": "{FORMAT}"'
CSV_START = "family,rows,columns,rho,max_payoff,method,cap,seed,index,steps,finished,fallback,label,support"
"""These columns keep their places for ever. Any other option in force comes after them, and `game` last."""
