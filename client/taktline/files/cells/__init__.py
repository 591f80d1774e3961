"""What every stage shares: sheets of text, their cells' addresses, and what became of each cell."""
