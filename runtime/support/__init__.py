"""Integers, random numbers and containers for compiled code."""
