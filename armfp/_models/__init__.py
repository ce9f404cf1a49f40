"""The models, from nominal to adjustable, and the curve in α."""
