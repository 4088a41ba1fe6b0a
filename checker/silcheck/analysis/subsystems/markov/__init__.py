"""A vote whose figures come from a Markov model."""
