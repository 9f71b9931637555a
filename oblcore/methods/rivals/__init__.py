"""The methods that the five are compared with: the rivals in the papers' tables, L-SHADE, CMA-ES, random search."""
