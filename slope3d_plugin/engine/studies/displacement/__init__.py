"""How far a slide moves in an earthquake, as a rigid block: under a `record`, or by `regressions`."""
