"""Packs boxes into a frame from the bottom up, by filling the gaps of a skyline.

A *shape* is one size that a box may take. A *frame* is the rectangle that a trial must pack all boxes into.
"""
