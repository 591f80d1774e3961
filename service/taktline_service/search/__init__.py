"""What the searches of all engines share: the incumbent, the stop rule, threads and reporting."""
