"""spherecast beside R's frechet, R's stats and geomstats. Run `python -m validation.against_r`."""
