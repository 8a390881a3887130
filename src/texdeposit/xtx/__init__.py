"""CrossTeX: choosing, ordering and formatting the works of .xtx databases."""
