"""A board's first power-up: the steps, the readings, their diagnosis, and the fitted board file."""
