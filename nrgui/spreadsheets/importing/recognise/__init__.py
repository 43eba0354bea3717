"""Which table is which, and what each column holds."""
