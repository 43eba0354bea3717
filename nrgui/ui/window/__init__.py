"""The main window, which joins the features, and the application around it."""
