"""Brings other shapes into the plain one, with a row for each thing and a column for each field."""
