"""For anyone's optimiser or results: `compare`, `audit`, `read_results`, the report, and their statistics."""
