"""Monte Carlo trials through a budget and all that it draws on."""
