"""All that loads Qt."""
