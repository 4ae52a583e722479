"""Ground and slip surfaces."""
