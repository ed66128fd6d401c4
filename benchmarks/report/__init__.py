"""Tables, figures and report, drawn from saved results alone."""
