"""One call from start to end: signing, retries and unknown outcomes."""
