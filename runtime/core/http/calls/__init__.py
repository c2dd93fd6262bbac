"""One call from start to end: signing, retries, unknown outcomes and audit."""
