"""What each algorithm says in its report, by topic. Each function takes the report and the engine's results."""
