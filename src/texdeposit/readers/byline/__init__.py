"""Who wrote a paper, and where they work, from a byline as it is printed in any format."""
