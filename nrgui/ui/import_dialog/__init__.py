"""The window's import: a preview of the tables, with all that can be chosen about them."""
