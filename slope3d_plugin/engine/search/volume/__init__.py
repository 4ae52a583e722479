"""The search for bodies in 3D, on one patch of ground."""
