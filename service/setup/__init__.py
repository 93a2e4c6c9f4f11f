"""From a scenario and a network to the arrays that the analytics take."""
