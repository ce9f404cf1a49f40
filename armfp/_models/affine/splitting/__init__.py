"""Large affine programs, by a splitting method whose rules and bounds improve as it runs.

The constraints on a rule are of two kinds. Each column of Y must be conserved, and each row must
fit its arc. Either kind alone is easy to meet, and the method takes them in turn.

    rows.py          the program as rows that must lie in a cone, and its upper bound
    circulations.py  the nearest rule that is conserved
    admm.py          the steps
    repair.py        a true rule, from one that misses its constraints a little
    large_arcs.py    capacities that stand in for infinite ones
    solve.py         when to use the method, and when to give up
"""
