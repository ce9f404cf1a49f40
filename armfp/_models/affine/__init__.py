"""The models with a decision rule x(ζ) = x⁰ + Yζ. Read them in this order.

The program:
    program.py      the affine model of chapter 5, with one function for each of its lines
    unknowns.py     the flows of a rule, written in the program's variables
    coordinates.py  how a function of ζ is written as a row of numbers
    constraints.py  how "for all ζ in Z" becomes conic constraints
    check.py        the test that every rule must pass

Solving it accurately:
    instance.py     the capacities, and caps on the very large ones
    closures.py     arcs that can close completely
    ties.py         what those force on the others
    attempt.py      one program, solved and checked

Solving it quickly:
    pattern.py      the part of x⁰ and Y that one program may use
    bounds.py       the best rule so far, and an upper bound
    search.py       small programs first, until a lower and an upper bound meet
    splitting/      a method for large programs, whose bounds improve as it runs

The two models are in models.py, and their options `adapt` and `sees` in information.py.
"""
