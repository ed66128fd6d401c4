"""Text, numbers, units and tables as people save them."""
