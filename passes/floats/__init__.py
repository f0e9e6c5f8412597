"""The pass that turns floats into scaled integers, and its helpers."""
