"""What an import has changed, and its totals."""
