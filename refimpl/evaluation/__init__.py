"""From a request to its answer: reading, pricing, running, and its condition."""
