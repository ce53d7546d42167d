"""`census`: counts the classes of one shape and rank mod 2 by their minima."""
