"""Tools that give a site file."""
