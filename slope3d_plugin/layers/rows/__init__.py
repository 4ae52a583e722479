"""The rows of output layers, by topic. Each function turns the engine's results into a Table."""
