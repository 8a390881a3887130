"""A paper as an Article. ``doors`` lists its sources, and ``merge`` holds their order."""
