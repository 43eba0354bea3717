"""Methods for classes of plans on one machine, most of them from the papers, and their recognisers."""
