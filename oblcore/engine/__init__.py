"""What every method runs on: the search and its budget, random draws, checks of the input, worker processes."""
