"""The plan that is open, and the edits that can be made to it. No Qt."""
