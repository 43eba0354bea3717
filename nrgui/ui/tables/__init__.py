"""Editable tables of jobs, materials, supplies, machines and downtime."""
