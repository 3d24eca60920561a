"""One run of the search for rings. A ring's state is the row of its turbines."""
