"""Lower and upper bounds on the cost of one linear map, within a budget."""
