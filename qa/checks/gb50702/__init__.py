"""GB 50702-2011: strengthening of masonry structures."""
