"""What the readers and writers of Bayesian networks share."""
