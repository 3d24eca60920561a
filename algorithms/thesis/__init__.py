"""The methods of Wenk (2017), their starts, and the random farm."""
