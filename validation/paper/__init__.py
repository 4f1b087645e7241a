"""The simulations and applications of Xu and Shang, and whether their claims hold."""
