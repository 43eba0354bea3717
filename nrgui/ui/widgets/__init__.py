"""What all widgets share: colours, icons and safe ways to show a user's text."""
