"""Makes the line out of the cells that it takes."""
