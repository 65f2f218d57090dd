"""Exercises that answer back."""

from multislot.exercises.checker import Verdict, check

__all__ = ["Verdict", "check"]
