"""The classes of plans that the papers study, recognised from the data however it was typed.

Each class is a plain view of a problem, and raises `Misfit` for a problem outside it. Recognising
loads no solver library, so the window can do it after each edit.
"""
