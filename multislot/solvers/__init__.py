"""Past the paper: any instance, with a proven bound.

`slots` and `weight` are the two front doors, and `search` keeps their best schedule and bound.
They draw on `assignment`, `relaxation` and `exact`, and improve their schedules with `tours` and
`crossover` (slots) or `reslotting` (weight).
"""
