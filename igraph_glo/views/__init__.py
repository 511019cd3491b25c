"""What the result types, plots and exports share in showing a result."""
