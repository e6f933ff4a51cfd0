from .problem import Shift as Shift
