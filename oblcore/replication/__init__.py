"""What exists only for the five papers and our notebooks: printed numbers, verdicts, claims, explanations."""
