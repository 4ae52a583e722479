"""One body on its site, through a method to a Result."""
