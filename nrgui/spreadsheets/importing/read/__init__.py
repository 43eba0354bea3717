"""From tables to records of typed values, a column at a time. Nothing after this looks at a heading."""
