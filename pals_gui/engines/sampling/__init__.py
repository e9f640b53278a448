"""Monte Carlo: plain sampling, and splitting with importance sampling when one side is rare."""
