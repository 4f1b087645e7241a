"""What every layer needs: errors, notes, argument checks, cells, threads and safe writes."""
