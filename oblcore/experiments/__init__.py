"""From a study's description to its finished runs: seeds, parallel execution, the cache and the workflow's steps."""
