"""Routes that a model lists position by position, as `visit[k]` or `stop[vehicle, k]`."""
