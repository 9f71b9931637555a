"""From finished runs to statistics, verdicts, tables and plots."""
