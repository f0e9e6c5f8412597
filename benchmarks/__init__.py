"""Commands that measure fzncc: `python -m benchmarks.speed` and `python -m benchmarks.score`."""
