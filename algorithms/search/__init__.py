"""The method `auto`: ruin and recreate under simulated annealing, with recombination."""
