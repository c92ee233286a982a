"""What the screen and the exports show of one step of a method.

`view` defines StepView, which `lemke_howson`, `symmetric` and `tracing` implement, and `registry` picks the
one for a method. The other modules each draw one part of a step: labels, payoffs, sentences, what the
players do, the pivots so far, the replies in practice, and the advice on a long path.
"""
