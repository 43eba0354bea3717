"""From records to the plan's rows. `merging` names the steps in their order."""
