"""The application's own ideas: the calendar, the open plan, and answers in a planner's words. No Qt."""
