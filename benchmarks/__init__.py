"""Where closed forms and models meet."""
